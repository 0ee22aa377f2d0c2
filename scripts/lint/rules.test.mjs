import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { ESLint } from 'eslint';
import { root } from '../run.mjs';

const eslint = new ESLint({ cwd: root, ruleFilter: ({ ruleId }) => /^(relate\/|no-restricted-)/.test(ruleId) });

const CASES = [
  ['src/console/src/ui/Table.tsx', "import '../forms/Form';", /"ui" may not import from "forms"/],
  ['src/console/src/table/view.ts', "void import('../admin/pages');", /"table" may not import from "admin"/],
  ['src/client/src/http/errors.ts', "export * from '../api/auth.js';", /"http" may not import from "api"/],
  ['src/console/src/record/Timeline.tsx', "import type {} from './RecordPage';", /Timeline.tsx > RecordPage.tsx > Timeline.tsx/],
  ['src/console/src/admin/roles.ts', "void useSession().client.request('GET', '/admin/roles');", /Use a typed call/],
  ['src/console/src/admin/roles.ts', "void fetch('/api/admin/roles');", /Use a typed call/],
  ['src/console/src/admin/roles.ts', 'interface Webhook { id: string }', /Import Webhook from/],
];

for (const [file, line, expected] of CASES) {
  test(`ESLint refuses ${line} in ${file}`, async () => {
    const filePath = join(root, file);

    const [{ messages }] = await eslint.lintText(readFileSync(filePath, 'utf8') + line, { filePath });

    assert.equal(messages.length, 1);
    assert.match(messages[0].message, expected);
  });
}
