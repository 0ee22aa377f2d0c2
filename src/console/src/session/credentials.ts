import type { SignIn } from '@relate-functions/client';
import { workspace } from './addresses';

type Tokens = Pick<SignIn, 'accessToken' | 'refreshToken'>;

export type Credential = { kind: 'key'; key: string } | ({ kind: 'account' } & Tokens) | { kind: 'entra' | 'anonymous' };

const PREFIX = 'relate.console.credential.';

/** Keys and accounts belong to one workspace, while an Entra sign-in holds in any. */
const EVERYWHERE = '*';

/** Credentials are kept in session storage: it ends with the tab, and no two tabs share a one-time refresh token. */
export function storedCredential(): Credential | undefined {
  const stored = sessionStorage.getItem(PREFIX + workspace) ?? sessionStorage.getItem(PREFIX + EVERYWHERE);
  return stored === null ? undefined : (JSON.parse(stored) as Credential);
}

export function storeCredential(credential: Credential, name = workspace): void {
  sessionStorage.removeItem(PREFIX + name);
  sessionStorage.setItem(PREFIX + (credential.kind === 'entra' ? EVERYWHERE : name), JSON.stringify(credential));
}

export function forgetCredential(): void {
  sessionStorage.removeItem(PREFIX + workspace);
  sessionStorage.removeItem(PREFIX + EVERYWHERE);
}

export function workspacesWithCredentials(): string[] {
  return Object.keys(sessionStorage)
    .filter((key) => key.startsWith(PREFIX) && key !== PREFIX + EVERYWHERE)
    .map((key) => key.slice(PREFIX.length));
}
