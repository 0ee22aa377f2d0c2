import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { after, test } from 'node:test';
import * as oidc from 'openid-client';
import { launchBrowser } from './support/browser.js';
import { run } from './support/processes.js';
import { scratchFolder, Server } from './support/server.js';

const ADA = { name: 'Ada', email: 'ada@example.com', password: 'Analytical-1843' };
const SCHEMA = {
  objects: { note: { plural: 'notes', attributes: { text: 'text' } } },
  access: { roles: { member: ['note.*'] }, defaultRole: 'member' },
};

async function listen() {
  const listener = createServer((_, response) => response.end('Back at the app')).listen(0, '127.0.0.1');
  await once(listener, 'listening');
  return { listener, origin: `http://127.0.0.1:${(listener.address() as AddressInfo).port}` };
}

/** A closed server has to be told its own address, so a port is found before it starts. */
async function startServer(folder: string): Promise<Server> {
  const [schemaFile, keys] = [join(folder, 'relate.json'), join(folder, 'keys.pem')];
  writeFileSync(schemaFile, JSON.stringify(SCHEMA));
  await run('openssl', ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-subj', '/CN=relate', '-keyout', keys, '-out', keys]);
  const { listener, origin } = await listen();
  await once(listener.close(), 'close');
  process.env.Relate__Accounts__Url = origin;
  process.env.Relate__Accounts__Mail__Folder = join(folder, 'mail');
  process.env.Relate__OAuth__Certificates__0 = keys;
  return Object.assign(new Server({ schemaFile, open: false }), { origin }).start();
}

const folder = scratchFolder();
const [server, browser, app] = await Promise.all([startServer(folder), launchBrowser(), listen()]);
after(() => Promise.all([server.stop(), browser.close(), once(app.listener.close(), 'close')]));
const admin = server.client({ token: await server.relate('keys', 'create', '--role', 'admin') });
const note = await admin.request<{ id: string }>('POST', '/notes', { body: { text: 'Hello' } });
const page = await browser.newPage();
page.setDefaultTimeout(120_000);
const complaints: string[] = [];
page.on('console', (message) => message.text().includes('Content Security Policy') && complaints.push(message.text()));

async function register(registration: object): Promise<oidc.Configuration> {
  const body = { name: 'Planner', scopes: ['note.*'], ...registration };
  const { id, secret } = await admin.request<{ id: string; secret?: string }>('POST', '/admin/clients', { body });
  const authentication = secret === undefined ? oidc.None() : oidc.ClientSecretBasic(secret);
  const execute = [oidc.allowInsecureRequests, oidc.enableNonRepudiationChecks];
  return oidc.discovery(new URL(`${server.url}/auth`), id, undefined, authentication, { execute, timeout: 120 });
}

async function assertReadsOnly(client: oidc.Configuration, token: string): Promise<void> {
  const url = new URL(`${server.url}/notes/${note.id}`);
  const read = await oidc.fetchProtectedResource(client, token, url, 'GET');
  assert.equal(((await read.json()) as { text: string }).text, 'Hello');
  assert.equal((await oidc.fetchProtectedResource(client, token, url, 'DELETE')).status, 403);
  assert.equal((await fetch(url)).status, 401);
}

async function signInAndAllow(): Promise<void> {
  await page.getByLabel('Email address').fill(ADA.email);
  await page.getByLabel('Password').fill(ADA.password);
  await page.getByRole('button', { name: 'Sign in' }).click();
  await page.getByRole('listitem').getByText('Read note records').waitFor();
  await page.getByRole('button', { name: 'Allow' }).click();
}

void test('a user confirms their address on the page that the mail links to', async () => {
  await server.client().request('POST', '/auth/register', { body: ADA });
  const mails = readdirSync(join(folder, 'mail')).map((name) => readFileSync(join(folder, 'mail', name), 'utf8'));

  await page.goto(/http:\S+/.exec(mails.join())?.[0] ?? '');
  await page.getByRole('button', { name: 'Confirm' }).click();

  await page.getByRole('heading', { name: 'Address confirmed' }).waitFor();
});

void test('openid-client completes the code flow in Chromium, then refreshes and revokes', async () => {
  const redirect = `${app.origin}/done`;
  const grantTypes = ['authorization_code', 'refresh_token'];
  const client = await register({ type: 'public', grantTypes, redirectUris: [redirect] });
  const [verifier, state, nonce] = [oidc.randomPKCECodeVerifier(), oidc.randomState(), oidc.randomNonce()];
  const start = oidc.buildAuthorizationUrl(client, {
    redirect_uri: redirect,
    scope: 'openid profile email offline_access note.read',
    code_challenge: await oidc.calculatePKCECodeChallenge(verifier),
    code_challenge_method: 'S256',
    max_age: '300',
    state,
    nonce,
  });

  await page.goto(start.href);
  await signInAndAllow();
  await page.waitForURL(`${redirect}?**`);
  const checks = { pkceCodeVerifier: verifier, expectedState: state, expectedNonce: nonce, maxAge: 300 };
  const tokens = await oidc.authorizationCodeGrant(client, new URL(page.url()), checks);

  await assertReadsOnly(client, tokens.access_token);
  assert.equal(tokens.claims()?.email, ADA.email);
  assert.equal((await oidc.fetchUserInfo(client, tokens.access_token, tokens.claims()?.sub ?? '')).name, ADA.name);
  assert.deepEqual(complaints, []);

  const renewed = await oidc.refreshTokenGrant(client, tokens.refresh_token ?? '');
  await assertReadsOnly(client, renewed.access_token);
  await oidc.tokenRevocation(client, renewed.access_token);
  await assert.rejects(oidc.refreshTokenGrant(client, renewed.refresh_token ?? ''), { error: 'invalid_grant' });
});

void test('openid-client gets a token with client credentials', async () => {
  const client = await register({ grantTypes: ['client_credentials'], roles: ['member'] });

  const tokens = await oidc.clientCredentialsGrant(client, { scope: 'note.read' });

  await assertReadsOnly(client, tokens.access_token);
});

void test('openid-client completes the device flow', async () => {
  const client = await register({ type: 'public', grantTypes: ['device_code'] });
  const device = await oidc.initiateDeviceAuthorization(client, { scope: 'openid note.read' });

  await page.goto(device.verification_uri);
  await page.getByLabel('Code shown on the device').fill(device.user_code);
  await page.getByRole('button', { name: 'Continue' }).click();
  await signInAndAllow();
  await page.getByRole('heading', { name: 'Device connected' }).waitFor();
  const tokens = await oidc.pollDeviceAuthorizationGrant(client, { ...device, interval: 1 });

  await assertReadsOnly(client, tokens.access_token);
});
