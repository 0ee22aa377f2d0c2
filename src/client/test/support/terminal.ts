import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { eventually } from './waiting.js';

const FINISHED = '[the command has finished]';

/** A bash that keeps its folder, variables and functions between commands, as a user's terminal does. */
export class Terminal {
  readonly #shell;
  readonly #exit;
  #output = '';
  #errors = '';

  constructor(cwd: string, environment: Record<string, string>) {
    // In a process group of its own, a signal reaches whatever the shell has started.
    this.#shell = spawn('bash', ['-e'], { cwd, env: { ...process.env, ...environment }, detached: true });
    this.#exit = once(this.#shell, 'exit');
    this.#shell.stdout.setEncoding('utf8').on('data', (text: string) => (this.#output += text));
    this.#shell.stderr.setEncoding('utf8').on('data', (text: string) => (this.#errors += text));
    this.#shell.stdin.write('trap : INT\n');
  }

  /** Runs commands to their end, and gives their standard output. It throws if one of them fails. */
  async run(commands: string): Promise<string> {
    await this.start(commands, FINISHED);
    return this.#output.replace(FINISHED, '').trim();
  }

  /** Starts commands that keep running, and waits until they have printed `sign`. */
  async start(commands: string, sign: string): Promise<void> {
    this.#output = this.#errors = '';
    this.#shell.stdin.write(`{\n${commands}\n}; echo '${FINISHED}'\n`);
    await this.#waitFor(sign);
  }

  /** Presses Ctrl+C, and waits for the prompt. */
  async interrupt(): Promise<void> {
    this.#signal('SIGINT');
    await this.#waitFor(FINISHED);
  }

  async close(): Promise<void> {
    if (this.#shell.exitCode === null) {
      this.#signal('SIGKILL');
    }
    await this.#exit;
  }

  #signal(signal: NodeJS.Signals): void {
    if (this.#shell.pid !== undefined) {
      process.kill(-this.#shell.pid, signal);
    }
  }

  async #waitFor(text: string): Promise<void> {
    const hasEnded = () => this.#output.includes(FINISHED) || this.#shell.exitCode !== null;
    await eventually(() => this.#output.includes(text) || hasEnded(), 300_000);
    if (!this.#output.includes(text)) {
      throw new Error(`The commands ended without printing "${text}":\n${this.#output}${this.#errors}`);
    }
  }
}
