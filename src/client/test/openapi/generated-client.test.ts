import assert from 'node:assert/strict';
import { symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import openapiTS, { astToString } from 'openapi-typescript';
import { inRepository, run } from '../support/processes.js';
import { relate, scratchFolder, Server } from '../support/server.js';

const SCHEMA_FILE = inRepository('samples/crm/relate.json');

const PROGRAM = `
import createClient from 'openapi-fetch';
import type { paths } from './api.js';

const [baseUrl, key] = process.argv.slice(2);
const api = createClient<paths>({ baseUrl, headers: { Authorization: 'Bearer ' + key } });

const { data: deal } = await api.POST('/deals', { body: { title: 'Engine', value: 1200, stage: 'lead' } });
await api.POST('/deals', { body: { title: 'Loom', value: 5 } });
const path = { id: deal!.id };
const won = await api.PATCH('/deals/{id}', { params: { path, header: { 'If-Match': '1' } }, body: { stage: 'won' } });
const stale = await api.DELETE('/deals/{id}', { params: { path, header: { 'If-Match': '1' } } });
const { data: found } = await api.GET('/deals', { params: { query: { value: { gte: 1000 }, stage: { eq: 'won' } } } });

// @ts-expect-error: a deal needs a title
const untitled = await api.POST('/deals', { body: { value: 1 } });
// @ts-expect-error: there is no such stage
const unknown = await api.POST('/deals', { body: { title: 'Mill', stage: 'dreamt' } });

const titles = Array.isArray(found) ? found.map((each) => each.title) : [];
const refusals = [untitled.error?.error.field, unknown.response.status];
console.log(JSON.stringify([won.data?._rev, stale.error?.error.code, titles, ...refusals]));
`;

void test('a client that openapi-typescript generates compiles strictly and calls the API', async (t) => {
  const server = new Server({ schemaFile: SCHEMA_FILE, open: false });
  const key = await server.relate('keys', 'create', '--role', 'admin');
  t.after(() => server.stop());
  await server.start();

  const app = scratchFolder();
  symlinkSync(inRepository('node_modules'), join(app, 'node_modules'), 'junction');
  writeFileSync(join(app, 'api.ts'), astToString(await openapiTS(await relate('openapi', '--schema', SCHEMA_FILE))));
  writeFileSync(join(app, 'main.mts'), PROGRAM);
  const options = ['--strict', '--skipLibCheck', '--module', 'nodenext', '--target', 'es2022', '--types', 'node'];
  await run(process.execPath, [inRepository('node_modules/typescript/bin/tsc'), ...options, 'main.mts'], app);

  const output = await run(process.execPath, ['main.mjs', server.url, key], app);

  assert.deepEqual(JSON.parse(output), [2, 'REVISION_CONFLICT', ['Engine'], 'title', 400]);
});
