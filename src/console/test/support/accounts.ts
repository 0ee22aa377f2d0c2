import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { api, mailFolder } from './app.js';
import { eventually } from './visit.js';

/** Makes an account, and confirms it with the token in the mail that the server writes. */
export async function register(body: { name: string; email: string; password: string }): Promise<void> {
  await api.request('POST', '/auth/register', { body });
  await eventually(mailedToken);
  await api.request('POST', '/auth/verify-email', { body: { token: mailedToken() } });
}

function mailedToken(): string | undefined {
  const mail = readdirSync(mailFolder)
    .map((name) => readFileSync(join(mailFolder, name), 'utf8'))
    .join('');
  const text = mail.replace(/=\r?\n/g, '').replaceAll('=3D', '=');
  return /token=([\w.-]+)[\s&]/.exec(text)?.[1];
}
