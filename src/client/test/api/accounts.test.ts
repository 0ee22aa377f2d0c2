import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import type { RelateClient, SignIn } from '@relate-functions/client';
import type { Model } from '../support/schema.js';
import { scratchFolder, Server } from '../support/server.js';

const EMAIL = 'ada@example.com';
const mailbox = scratchFolder();
process.env.Relate__Accounts__Mail__Folder = mailbox;
process.env.Relate__Accounts__Url = 'http://127.0.0.1';

/** The token in the latest mail, in a link or bare. Their names sort by time. */
function mailedToken(): string {
  const file = join(mailbox, readdirSync(mailbox).sort().at(-1)!);
  const text = readFileSync(file, 'utf8')
    .replace(/=\r?\n/g, '')
    .replaceAll('=3D', '=');
  return decodeURIComponent(/(?:[?&]token=|to sign in:\s+)([^\s&]+)/.exec(text)![1]!);
}

void test('an account is made, kept signed in by its own client, recovered and signed out', async (context) => {
  const server = await new Server({ open: false }).start();
  context.after(() => server.stop());
  let signIn: SignIn;
  const client: RelateClient<Model> = server.client({
    async token({ refresh }) {
      signIn = refresh ? await client.accounts.refresh(signIn.refreshToken) : signIn;
      return signIn.accessToken;
    },
  });
  const { accounts } = client;

  await accounts.register({ email: EMAIL, password: 'Long phrase 1' });
  await accounts.verifyEmail(mailedToken());
  signIn = { ...(await accounts.logIn(EMAIL, 'Long phrase 1')), accessToken: 'lapsed' };
  const profiles = await Promise.all([accounts.profile(), accounts.profile()]);
  assert.deepEqual(
    profiles.map(({ email }) => email),
    [EMAIL, EMAIL],
  );

  signIn = await accounts.changePassword('Long phrase 1', 'Long phrase 2');
  assert.equal((await accounts.updateProfile({ name: 'Ada' })).name, 'Ada');
  await accounts.forgotPassword(EMAIL);
  await accounts.resetPassword(mailedToken(), 'Long phrase 3');
  await accounts.requestMagicLink(EMAIL);
  signIn = await accounts.logInWithMagicLink(mailedToken());
  assert.equal(signIn.user.name, 'Ada');

  await accounts.logOut();
  await assert.rejects(accounts.profile(), { status: 401 });
});

void test('OAuth clients and signing keys have their calls', async (context) => {
  const server = await new Server().start();
  context.after(() => server.stop());
  const { admin } = server.client();
  const { id, secret } = await admin.clients.create({
    name: 'Job',
    grantTypes: ['client_credentials'],
    scopes: ['task.read'],
    roles: ['writer'],
  });

  const renamed = await admin.clients.update(id, { name: 'Nightly job' });

  assert.deepEqual([await admin.clients.get(id), (await admin.clients.list()).records], [renamed, [renamed]]);
  assert.notEqual((await admin.clients.renewSecret(id)).secret ?? secret, secret);
  await admin.rotateSigningKeys();
  await admin.clients.delete(id);
  await assert.rejects(admin.clients.get(id), { status: 404 });
});
