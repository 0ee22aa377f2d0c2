import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { inRepository, run } from './support/processes.js';
import { relate, SCHEMA_FILE, scratchFolder } from './support/server.js';

const AWKWARD_SCHEMA = {
  objects: {
    model: {
      attributes: { class: 'text', state: { type: 'select', options: ["it's", 'a\\b', '*/ ${x}\n東京'], required: true } },
    },
    line_item: { attributes: { amount: 'number' } },
    line_item_input: { attributes: {} },
  },
};

const PROGRAM = `
import { memoryStorage, RelateClient, Replica } from '@relate-functions/client';
import { schema } from './schema.js';

const client = new RelateClient({ url: '/api', schema });
const replica = await Replica.open(client, { storage: memoryStorage(), user: 'ada', live: false });
const model = await replica.records('model').create({ state: '*/ \${x}\\n東京' });
const item = await replica.records('line_item').create({ amount: 9007199254740993n });
console.log(JSON.stringify([model.state, String(item.amount)]));
`;

void test('the schema that these tests are typed by is what `relate types` writes', async () => {
  assert.equal(
    await relate('types', '--schema', SCHEMA_FILE),
    readFileSync(inRepository('src/client/test/support/schema.ts'), 'utf8'),
  );
});

void test('a program builds and runs on the packed client and the types of an awkward schema', async () => {
  const app = scratchFolder();
  const installed = join(app, 'node_modules', '@relate-functions', 'client');
  const pack = ['pack', '--ignore-scripts', '--json', '--pack-destination', app];
  const npm = process.env.npm_execpath;
  const packed = await run(npm ? process.execPath : 'npm', npm ? [npm, ...pack] : pack, inRepository('src/client'));
  const [{ filename }] = JSON.parse(packed) as [{ filename: string }];
  mkdirSync(installed, { recursive: true });
  await run('tar', ['-xzf', join(app, filename), '--strip-components=1'], installed);
  writeFileSync(join(app, 'package.json'), '{ "type": "module" }');
  writeFileSync(join(app, 'relate.json'), JSON.stringify(AWKWARD_SCHEMA));
  writeFileSync(join(app, 'main.ts'), PROGRAM);

  await relate('types', '--schema', join(app, 'relate.json'), '--output', join(app, 'schema.ts'));
  const options = ['--strict', '--module', 'nodenext', '--target', 'es2022', '--skipDefaultLibCheck'];
  await run(process.execPath, [inRepository('node_modules/typescript/bin/tsc'), ...options, 'main.ts'], app);

  assert.deepEqual(JSON.parse(await run(process.execPath, ['main.js'], app)), ['*/ ${x}\n東京', '9007199254740993']);
});
