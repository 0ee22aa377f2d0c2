// Follows docs/tutorial.md. The commands and files come from the page; only its ports and its folder are changed.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { test } from 'node:test';
import type { Page } from 'playwright-core';
import { launchBrowser } from './support/browser.js';
import { inRepository, run } from './support/processes.js';
import { scratchFolder } from './support/server.js';
import { Terminal } from './support/terminal.js';

const PASSWORD = 'Analytical-1843';
const QUIET_NPM = { npm_config_prefer_offline: 'true', npm_config_audit: 'false', npm_config_update_notifier: 'false' };

const folder = join(scratchFolder(), 'tasks');
const [apiPort, pagePort] = await freePorts(2);
const [api, site] = [`http://127.0.0.1:${apiPort}/api`, `http://127.0.0.1:${pagePort}`];
const tutorial = readFileSync(inRepository('docs/tutorial.md'), 'utf8')
  .replace(/\b(7071|5173)\b/g, (port) => String(port === '7071' ? apiPort : pagePort))
  .replaceAll('relate serve', `relate serve --urls http://127.0.0.1:${apiPort}`)
  .replaceAll('~/tasks', folder);
const blocks = [...tutorial.matchAll(/([^\n]*)\n\n```(\w+)\n(.*?)\n```/gs)].map(([, lead = '', language, text = '']) => ({
  lead,
  language,
  text,
}));

async function freePorts(count: number): Promise<number[]> {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

function nextBlock(language: string): { lead: string; text: string } {
  const block = blocks.shift();
  assert.ok(block?.language === language, `The tutorial's next block should be ${language}, but is: ${block?.text}`);
  return block;
}

function nextCommands(): string {
  return nextBlock('sh').text;
}

/** Saves the next block under the name that the sentence before it ends in. */
function saveNextFile(language: string): void {
  const { lead, text } = nextBlock(language);
  const [, name] = /`([^`]+)`:$/.exec(lead) ?? [];
  assert.ok(name, `This sentence names no file: ${lead}`);
  writeFileSync(join(folder, name), text);
}

/** Runs each command of the next transcript. It must print the line below it, where `...` stands for anything. */
async function replayNextTranscript(terminal: Terminal): Promise<void> {
  for (const exchange of nextBlock('console').text.split('\n\n')) {
    const [command = '', reply = ''] = exchange.split('\n');
    const pieces = reply.split('...').map((piece) => piece.replace(/\W/g, '\\$&'));
    assert.match(await terminal.run(command.replace(/^\$ /, '')), new RegExp(`^${pieces.join('.*')}$`));
  }
}

async function submitAccount(page: Page, button: string, email: string, password = PASSWORD): Promise<void> {
  await page.getByLabel('Email').fill(email);
  await page.getByLabel('Password').fill(password);
  await page.getByRole('button', { name: button }).click();
}

async function signUpAndIn(page: Page, email: string): Promise<void> {
  await submitAccount(page, 'Sign up', email);
  await page.getByRole('status').getByText('Open the link').waitFor();
  const mailFolder = join(folder, '.relate/mail');
  const mails = readdirSync(mailFolder).map((name) => readFileSync(join(mailFolder, name), 'utf8'));
  const [link] = /http:\S+/.exec(mails.find((mail) => mail.includes(email)) ?? '') ?? [];
  assert.ok(link, `No link was mailed to ${email}.`);
  await page.goto(link);
  await page.getByRole('button', { name: 'Confirm' }).click();
  await page.getByRole('heading', { name: 'Address confirmed' }).waitFor();
  await page.goto(site);
  await submitAccount(page, 'Sign in', email);
  await page.getByText(`Signed in as ${email}`).waitFor();
}

async function addTask(page: Page, title: string, project: string): Promise<void> {
  await page.getByLabel('New task').fill(title);
  await page.getByLabel('Project').selectOption({ label: project });
  await page.getByRole('button', { name: 'Add' }).click();
  await page.getByLabel(`${title} (${project})`).waitFor();
}

void test('the tutorial leads from an empty folder to a page where each user has their own tasks', async (context) => {
  const [first, second] = [new Terminal(inRepository(''), QUIET_NPM), new Terminal(scratchFolder(), QUIET_NPM)];
  context.after(() => Promise.all([first.close(), second.close()]));

  // `npm test` has made this build already, and other tests are using it.
  assert.equal(nextCommands(), 'npm run build && dotnet build src/Relate.Cli');
  await first.run(nextCommands());
  await first.start(nextCommands(), 'Serving');
  await replayNextTranscript(second);
  await replayNextTranscript(second);
  assert.equal((await fetch(`${api}/docs`)).status, 200);

  await first.interrupt();
  saveNextFile('json');
  await first.run(nextCommands());
  await first.run(nextCommands());
  const adminKey = await first.run(nextCommands());
  await first.start(nextCommands(), 'Serving');
  await replayNextTranscript(second);

  saveNextFile('html');
  saveNextFile('ts');
  await second.start(nextCommands(), 'ready');
  assert.deepEqual(blocks, [], 'The tutorial has blocks that this test does not run.');
  const typeCheck = ['--noEmit', '--strict', '--module', 'preserve', '--target', 'es2022', '--skipLibCheck', 'main.ts'];
  await run(process.execPath, [inRepository('node_modules/typescript/bin/tsc'), ...typeCheck], join(folder, 'web'));

  const browser = await launchBrowser();
  context.after(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 640, height: 340 } });
  page.setDefaultTimeout(120_000);
  await page.goto(site);
  await submitAccount(page, 'Sign up', 'ada@example.com', 'weak');
  await page.getByRole('status').getByText('password').waitFor();
  await signUpAndIn(page, 'ada@example.com');
  await addTask(page, 'Buy milk', 'Home');
  await addTask(page, 'Write the report', 'Work');
  const saved = page.waitForResponse((response) => response.request().method() === 'PATCH');
  await page.getByLabel('Buy milk').click();
  await saved;
  await page.reload();
  assert.ok(await page.getByLabel('Buy milk').isChecked());
  assert.deepEqual(await page.getByRole('listitem').allInnerTexts(), [' Write the report (Work)', ' Buy milk (Home)']);
  // Setting this variable takes the tutorial's picture again.
  if (process.env.TUTORIAL_PICTURE) {
    await page.screenshot({ path: inRepository('docs/tutorial.png') });
  }

  await page.getByRole('button', { name: 'Sign out' }).click();
  await signUpAndIn(page, 'grace@example.com');
  assert.equal(await page.getByRole('listitem').count(), 0);

  await page.setViewportSize({ width: 1280, height: 720 });
  await page.goto(`${api}/console`);
  await page.getByRole('button', { name: 'Use an API key' }).click();
  await page.getByLabel('API key').fill(adminKey);
  await page.keyboard.press('Enter');
  await page.getByRole('link', { name: 'Tasks' }).first().click();
  await page.getByText('Fix the roof').waitFor();
  await page.getByText('Buy milk').waitFor();
});
