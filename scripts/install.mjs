// Runs `npm ci` unless the installed packages came from the present lock file.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, run } from './run.mjs';

const stamp = join(root, 'node_modules', '.installed-lock-hash');
const wanted = createHash('sha256').update(readFileSync(join(root, 'package-lock.json'))).digest('hex');

if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== wanted) {
  run('npm', 'ci', '--include=dev', '--no-audit', '--prefer-offline');
  writeFileSync(stamp, wanted);
}
