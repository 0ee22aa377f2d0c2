import { generateKeyPairSync, randomUUID, sign } from 'node:crypto';
import type { Page } from 'playwright-core';
import { listen } from './listen.js';

const TENANT = randomUUID();
const CLIENT = randomUUID();
const USER = randomUUID();

/** How Entra refuses an application that asks for a token for itself by its `api://` URI. */
const ASKED_FOR_ITSELF = { error: 'invalid_request', error_description: 'AADSTS90009' };

const { publicKey, privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
const keys = [{ ...publicKey.export({ format: 'jwk' }), kid: 'one', use: 'sig' }];

/** Stands in for Microsoft Entra. The server reads its keys from here. */
const origin: string = await listen((request, response) => {
  const body = request.url === '/keys' ? { keys } : { issuer: `${origin}/${TENANT}/v2.0`, jwks_uri: `${origin}/keys` };
  response.setHeader('Content-Type', 'application/json').end(JSON.stringify(body));
});

export const ENTRA_SETTINGS = {
  Relate__Entra__Instance: origin,
  Relate__Entra__TenantId: TENANT,
  Relate__Entra__ClientId: CLIENT,
};

/** Plays Entra's part towards the page. MSAL insists on https, so the page and its policy are given that scheme. */
export async function standInForEntra(page: Page): Promise<void> {
  const secure = origin.replace('http:', 'https:');
  const root = `${secure}/${TENANT}`;
  const headers = { 'Access-Control-Allow-Origin': '*' };
  const under = (path: string) => (url: URL) => url.href.startsWith(`${root}/${path}`);
  let nonce: string | null = null;

  await page.route(/\/console(?!\/_assets)/, async (route) => {
    const response = await route.fetch();
    const policy = response.headers()['content-security-policy']?.replace(origin, secure) ?? '';
    await route.fulfill({
      contentType: 'text/html',
      headers: { 'Content-Security-Policy': policy },
      body: await response.text(),
    });
  });
  await page.route('**/auth/methods', async (route) => {
    const response = await route.fetch();
    await route.fulfill({ contentType: 'application/json', body: (await response.text()).replace(origin, secure) });
  });
  await page.route(under('v2.0/.well-known'), (route) => {
    const endpoints = { authorization_endpoint: `${root}/authorize`, token_endpoint: `${root}/token` };
    return route.fulfill({ headers, json: { ...endpoints, issuer: `${root}/v2.0`, jwks_uri: `${root}/keys` } });
  });
  await page.route(under('authorize'), (route) => {
    const asked = new URL(route.request().url()).searchParams;
    const isByBareId = asked.get('scope')?.split(' ').includes(`${CLIENT}/.default`);
    const outcome: Record<string, string> = isByBareId ? { code: 'granted' } : ASKED_FOR_ITSELF;
    const answer = new URLSearchParams({ ...outcome, state: asked.get('state') ?? '' });
    nonce = asked.get('nonce');
    return route.fulfill({ contentType: 'text/html', body: `<a href="${asked.get('redirect_uri')}#${answer}">Accept</a>` });
  });
  await page.route(under('token'), (route) => {
    const tokens = {
      access_token: token({ scp: 'access_as_user', ver: '1.0' }),
      id_token: token({ nonce }),
      refresh_token: 'renew',
    };
    const grant = { token_type: 'Bearer', scope: `${CLIENT}/.default`, expires_in: 3600 };
    return route.fulfill({ headers, json: { ...tokens, ...grant, client_info: encode({ uid: USER, utid: TENANT }) } });
  });
}

function token(claims: object): string {
  const now = Math.floor(Date.now() / 1000);
  const issued = { iss: `${origin}/${TENANT}/v2.0`, aud: CLIENT, tid: TENANT, ver: '2.0', iat: now, nbf: now, exp: now + 3600 };
  const payload = { ...issued, oid: USER, sub: 'grace', name: 'Grace', ...claims };
  const signed = `${encode({ alg: 'RS256', kid: 'one' })}.${encode(payload)}`;
  return `${signed}.${sign('sha256', Buffer.from(signed), privateKey).toString('base64url')}`;
}

function encode(json: object): string {
  return Buffer.from(JSON.stringify(json)).toString('base64url');
}
