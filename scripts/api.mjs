// Rewrites the client's route-types.ts and each library's PublicApi.txt from what is built. With --release it also records this
// build as the release that later changes must stay compatible with. See docs/compatibility.md.
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { run } from './run.mjs';

const { release } = parseArgs({ options: { release: { type: 'boolean' } } }).values;

process.env.UPDATE_PUBLIC_API = '1';
if (release) {
  process.env.UPDATE_RELEASED_API = '1';
}
// The client's types come first, since the compatibility tests read them.
run('dotnet', 'test', '--project', join('tests', 'Relate.Http.Tests'), '--filter-class', '*ClientTypeTests');
run(
  'dotnet',
  'test',
  '--project',
  join('tests', 'Relate.Functions.Tests'),
  '--filter-class',
  '*PublicApiTests',
  '*CompatibilityTests',
);
