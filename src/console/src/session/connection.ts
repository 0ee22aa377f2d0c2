import {
  RelateClient,
  RelateError,
  type AnyModel,
  type Caller,
  type ClientOptions,
  type SignInMethods,
} from '@relate-functions/client';
import { apiRoot, workspace } from './addresses';
import { forgetCredential, storeCredential, storedCredential } from './credentials';
import type { Entra } from './entra';

const stranger = (name: string) => new RelateClient({ url: apiRoot, workspace: name, retries: 0 });

export function readMethods(): Promise<SignInMethods> {
  return new RelateClient({ url: apiRoot }).auth.methods();
}

/** Signs in and out, and makes clients that send the stored credential. */
export class Connection {
  readonly #methods: SignInMethods;
  #entra: Promise<Entra> | undefined;
  #renewal: Promise<string | undefined> | undefined;

  constructor(methods: SignInMethods) {
    this.#methods = methods;
  }

  client(options: Partial<ClientOptions<AnyModel>> = {}): RelateClient {
    return new RelateClient({ url: apiRoot, workspace, token: ({ refresh }) => this.#token(refresh), ...options });
  }

  /** Null if nobody has signed in. */
  async readCaller(): Promise<Caller | null> {
    return this.#methods.open || storedCredential() ? this.client().auth.me() : null;
  }

  async signInWithKey(name: string, key: string): Promise<void> {
    await stranger(name).auth.me({ headers: { Authorization: `Bearer ${key}` } });
    storeCredential({ kind: 'key', key }, name);
  }

  async signInWithPassword(name: string, email: string, password: string): Promise<void> {
    const { accessToken, refreshToken } = await stranger(name).accounts.logIn(email, password);
    storeCredential({ kind: 'account', accessToken, refreshToken }, name);
  }

  async signInWithEntra(): Promise<void> {
    this.#entra = undefined;
    const entra = await this.#startEntra();
    storeCredential({ kind: 'entra' });
    await entra?.signIn();
  }

  async requestPasswordReset(name: string, email: string): Promise<void> {
    await stranger(name).accounts.forgotPassword(email);
  }

  /** The tab forgets the credential even if the server cannot be told. */
  async signOut(): Promise<void> {
    const kind = storedCredential()?.kind;
    try {
      if (kind === 'account') {
        await this.client().accounts.logOut({ retries: 0 });
      } else if (kind === 'entra') {
        await (await this.#startEntra())?.signOut();
      }
    } finally {
      forgetCredential();
      location.reload();
    }
  }

  async #token(refresh: boolean): Promise<string | undefined> {
    const credential = storedCredential();
    switch (credential?.kind) {
      case 'key':
        return credential.key;
      case 'account':
        // Several clients may get a 401 at once. They share one renewal, since using a refresh token twice ends the sign-in.
        return refresh
          ? (this.#renewal ??= this.#renew(credential.refreshToken).finally(() => (this.#renewal = undefined)))
          : credential.accessToken;
      case 'entra':
        return (await this.#startEntra())?.token(refresh);
      default:
        return undefined;
    }
  }

  async #renew(used: string): Promise<string | undefined> {
    try {
      const { accessToken, refreshToken } = await stranger(workspace).accounts.refresh(used);
      storeCredential({ kind: 'account', accessToken, refreshToken });
      return accessToken;
    } catch (error) {
      if (error instanceof RelateError && (error.status === 401 || error.status === 403)) {
        return undefined;
      }
      throw error;
    }
  }

  async #startEntra(): Promise<Entra | undefined> {
    const settings = this.#methods.methods.entra;
    return settings && (this.#entra ??= import('./entra').then(({ startEntra }) => startEntra(settings)));
  }
}
