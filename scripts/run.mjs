import { spawn, spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

/** Runs a command in the repository's root, and ends this process if it fails. */
export function run(command, ...args) {
  const { status, error } = start(spawnSync, command, args, 'inherit');
  if (error) {
    console.error(explain(command, error));
  }
  if (status !== 0) {
    process.exit(status ?? 1);
  }
}

/** Runs a command beside others. Its output is printed in one piece when it ends. Resolves to whether it succeeded. */
export function runBeside(command, ...args) {
  const child = start(spawn, command, args, ['ignore', 'pipe', 'pipe']);
  const output = [];
  child.stdout.on('data', (chunk) => output.push(chunk));
  child.stderr.on('data', (chunk) => output.push(chunk));
  child.on('error', (error) => console.error(explain(command, error)));
  return new Promise((resolve) => {
    child.on('close', (status) => process.stdout.write(Buffer.concat(output), () => resolve(status === 0)));
  });
}

function start(spawner, command, args, stdio) {
  // On Windows npm is a batch file, which only a shell can start.
  const shell = process.platform === 'win32' && command === 'npm';
  const options = { cwd: root, stdio, shell };
  return shell ? spawner([command, ...args].join(' '), options) : spawner(command, args, options);
}

function explain(command, error) {
  return error.code === 'ENOENT' ? `'${command}' is needed but is not on the PATH.` : error.message;
}
