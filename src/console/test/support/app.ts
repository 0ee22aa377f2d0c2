import { after } from 'node:test';
import { RelateClient } from '@relate-functions/client';
import { inRepository } from '../../../client/test/support/processes.js';
import { scratchFolder, Server } from '../../../client/test/support/server.js';
import { ENTRA_SETTINGS } from './entra.js';

export const mailFolder = scratchFolder();

const SETTINGS = {
  ...ENTRA_SETTINGS,
  Relate__Accounts__Url: 'http://127.0.0.1',
  Relate__Accounts__Mail__Folder: mailFolder,
  Relate__Events__MaxAttempts: '1',
  Relate__Webhooks__AllowedHosts__0: '127.0.0.1',
  Relate__RateLimit__PerAddress: '0',
};

// The server's process inherits them.
Object.assign(process.env, SETTINGS);

/** A closed server, with every way to sign in. The tests share it, and each keeps to records of its own. */
export const server = new Server({ schemaFile: inRepository('src/console/test/support/relate.json'), open: false });

export const adminKey = await server.relate('keys', 'create', '--role', 'admin');

await server.start();
after(() => server.stop());
Object.keys(SETTINGS).forEach((name) => delete process.env[name]);

/** An open server, which also has OAuth on, and whose schema has a prefix, scopes and inheritance. */
const openServer = await new Server({ schemaFile: inRepository('src/console/test/support/scoped.json') }).start();
after(() => openServer.stop());

export const ON_OPEN_SERVER = { key: null, root: `${openServer.url}/v1/console` };

const { schema } = await new RelateClient({ url: server.url, token: adminKey }).request<Pick<RelateClient, 'schema'>>(
  'GET',
  '/auth/me',
);

/** An admin, for what a test sets up and checks behind the console's back. */
export const api = new RelateClient({ url: server.url, token: adminKey, schema });

export async function newKey(...roles: string[]): Promise<{ id: string; key: string }> {
  return api.request('POST', '/admin/keys', { body: { roles } });
}
