// Runs every test, and installs what they need. Arguments go to `dotnet test`.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, run } from './run.mjs';

// The console is built first, since the .NET build embeds it and the browser tests get it from there.
run(process.execPath, join('scripts', 'build.mjs'));
run('dotnet', 'test', ...process.argv.slice(2));

const { workspaces = [] } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
if (workspaces.length > 0) {
  run('npm', 'test', '--workspaces', '--if-present');
}
