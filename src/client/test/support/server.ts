import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { RelateClient, type ClientOptions } from '@relate-functions/client';
import { inRepository, Listener, run } from './processes.js';
import { schema, type Model } from './schema.js';

const TOOL = inRepository('src/Relate.Cli/bin/Debug/net10.0/Relate.Cli.dll');

export const SCHEMA_FILE = inRepository('src/client/test/support/relate.json');

export function relate(...args: string[]): Promise<string> {
  return run('dotnet', [TOOL, ...args]);
}

/** A folder that is removed when the test process ends. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'relate-client-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** `relate serve`, as `dotnet build` left it, on a store of its own. */
export class Server extends Listener {
  readonly #storeOptions: string[];

  constructor({ schemaFile = SCHEMA_FILE, open = true } = {}) {
    const storeOptions = ['--schema', schemaFile, '--store', join(scratchFolder(), 'relate.db')];
    const flags = open ? ['--open'] : [];
    super((port) => ['dotnet', TOOL, 'serve', ...storeOptions, '--urls', `http://127.0.0.1:${port}`, ...flags]);
    this.#storeOptions = storeOptions;
  }

  get url(): string {
    return `${this.origin}/api`;
  }

  client(options: Partial<ClientOptions<Model>> = {}): RelateClient<Model> {
    return new RelateClient({ url: this.url, schema, ...options });
  }

  /** Runs another command of the tool on this server's schema and store. */
  async relate(...args: string[]): Promise<string> {
    return (await relate(...args, ...this.#storeOptions)).trim();
  }
}
