import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

/** Runs a command in the repository's root, and ends this process if it fails. */
export function run(command, ...args) {
  // On Windows npm is a batch file, which only a shell can start.
  const shell = process.platform === 'win32' && command === 'npm';
  const options = { cwd: root, stdio: 'inherit', shell };
  const { status, error } = shell ? spawnSync([command, ...args].join(' '), options) : spawnSync(command, args, options);
  if (error) {
    console.error(error.code === 'ENOENT' ? `'${command}' is needed but is not on the PATH.` : error.message);
  }
  if (status !== 0) {
    process.exit(status ?? 1);
  }
}
