import assert from 'node:assert/strict';
import { test } from 'node:test';
import { api, newKey, ON_OPEN_SERVER, server } from './support/app.js';
import { register } from './support/accounts.js';
import { standInForEntra } from './support/entra.js';
import { assertAccessible, button, columnBecomes, field, fill, finish, open, sees, visit } from './support/visit.js';

void test('a key signs in to the page that was asked for, which shows only what its role allows', async (context) => {
  const deal = await api.records('deal').create({ title: 'For viewers', value: 4711 });
  const { id, key } = await newKey('viewer');
  const page = await visit(context, `/records/deal/${deal.id}`, { key: null });

  await button(page, 'Use an API key').click();
  await field(page, 'API key').fill('wrong');
  await button(page, 'Sign in').click();
  await page.getByRole('alert').waitFor();
  await assertAccessible(page);
  await field(page, 'API key').fill(key);
  await page.keyboard.press('Enter');

  await page.getByRole('heading', { name: 'For viewers' }).waitFor();
  const links = page.getByRole('navigation', { name: 'Main' }).getByRole('link');
  assert.deepEqual(await links.allTextContents(), ['Schema', 'Companies', 'Deals']);
  assert.deepEqual(await page.locator('dt').allTextContents(), ['Title', 'Stage', 'Company', 'ID', 'Created at', 'Updated at']);
  assert.equal(await page.getByRole('button', { name: /Edit|Delete|Log activity/ }).count(), 0);

  await api.request('DELETE', `/admin/keys/${id}`);
  await page.getByRole('heading', { name: 'Sign in to Relate' }).waitFor();
});

void test('an account signs in, outlasts its access token, and signs out', async (context) => {
  const account = { name: 'Ada', email: 'ada@example.com', password: 'Analytical-1843' };
  await register(account);
  const page = await visit(context, '', { key: null });

  await fill(page, { Email: account.email, Password: account.password });
  await button(page, 'Sign in').click();
  await page.getByRole('heading', { name: 'Companies' }).waitFor();

  // The token is spoiled as the next page starts. This page might begin a renewal, whose reply the reload would then lose.
  await page.addInitScript(() => {
    if (history.state === 'spoiled') {
      return;
    }
    history.replaceState('spoiled', '');
    const name = 'relate.console.credential.default';
    sessionStorage.setItem(name, JSON.stringify({ ...JSON.parse(sessionStorage.getItem(name)!), accessToken: 'expired' }));
  });
  await page.reload();
  await button(page, 'Sign out').click();
  await page.getByRole('heading', { name: 'Sign in to Relate' }).waitFor();
  assert.equal(await page.evaluate(() => sessionStorage.length), 0);
});

void test('Entra signs in by redirect, and its library is loaded only then', async (context) => {
  const page = await visit(context, '/objects/deal', { key: null, prepare: standInForEntra });
  await button(page, 'Sign in with Microsoft Entra').waitFor();
  const loaded = await page.evaluate(() => performance.getEntriesByType('resource').map(({ name }) => name));
  assert.deepEqual(
    loaded.filter((name) => name.includes('/entra-') || !name.startsWith(server.origin)),
    [],
  );

  await button(page, 'Sign in with Microsoft Entra').click();
  await page.getByRole('link', { name: 'Accept' }).click();

  await page.getByRole('heading', { name: 'Deals' }).waitFor();
  await sees(page.getByRole('complementary'), 'Grace');
});

void test('a new workspace opens with its own key, and the switcher leads back', async (context) => {
  const page = await visit(context, '/admin/workspaces');
  const dialog = await open(page, 'New workspace');
  await field(dialog, 'Name').fill('staging');
  await button(dialog, 'Create').click();
  const key = await field(dialog, 'Admin key').inputValue();
  await finish(dialog, 'Done');

  await page.getByRole('link', { name: 'staging' }).click();
  await button(page, 'Use an API key').click();
  await field(page, 'API key').fill(key);
  await button(page, 'Sign in').click();
  await sees(page, 'No companies yet');

  await field(page, 'Workspace').selectOption('default');
  await page.getByRole('link', { name: 'Workspaces' }).click();
  await field(await open(page, 'Remove'), 'Type its name to confirm').fill('staging');
  await page.keyboard.press('Enter');
  await sees(page, 'There is only the default workspace');
});

void test('the open switch needs no sign-in, under a prefix, through scopes and with inheritance', async (context) => {
  const page = await visit(context, '', ON_OPEN_SERVER);

  const dialog = await open(page, 'New car');
  await fill(dialog, { Name: 'Mini', Seats: '4' });
  await finish(dialog, 'Create');
  await page.getByRole('link', { name: 'Vehicles' }).click();
  await columnBecomes(page, 3, ['–']);
  await page.getByRole('link', { name: 'Open Mini' }).click();

  await sees(page, 'Seats');
  assert.match(page.url(), /\/api\/v1\/console\/default\/records\/vehicle\//);
  assert.equal(await page.getByRole('region', { name: 'Lists' }).count(), 0);
});
