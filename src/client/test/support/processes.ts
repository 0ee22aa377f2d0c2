import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

/** A path from the repository's root. It goes by src/client/dist, since the console's tests compile this file too. */
export function inRepository(path: string): string {
  return fileURLToPath(new URL(`../../../${path}`, import.meta.resolve('@relate-functions/client')));
}

/** Runs a command to its end, and gives its standard output. */
export async function run(command: string, args: string[], cwd?: string): Promise<string> {
  return (await promisify(execFile)(command, args, { cwd })).stdout;
}

/** A server in a child process, which can be killed and started again on the same port. */
export class Listener {
  origin = '';
  readonly #command: (port: string) => [string, ...string[]];
  #kill: (() => Promise<unknown>) | undefined;

  constructor(command: (port: string) => [string, ...string[]]) {
    this.#command = command;
  }

  /** Resolves when the process has printed the address that it listens on. */
  async start(): Promise<this> {
    const [command, ...args] = this.#command(this.origin ? new URL(this.origin).port : '0');
    const child = spawn(command, args, { stdio: ['ignore', 'pipe', 'inherit'] });
    const exit = once(child, 'exit');
    this.#kill = () => (child.kill('SIGKILL'), exit);
    this.origin = await new Promise((resolve, reject) => {
      createInterface(child.stdout).on('line', (line) => /http:\/\/127\.0\.0\.1:[1-9]\d*/.exec(line)?.forEach(resolve));
      exit.then(() => reject(new Error(`${command} ${args.join(' ')} ended before it listened.`)), reject);
    });
    return this;
  }

  async stop(): Promise<void> {
    await this.#kill?.();
  }
}
