import { Api, type CallOptions } from '../http/transport.js';
import type { Attributes } from '../schema.js';
import type { Caller } from './route-types.js';

export interface SignInMethods {
  open: boolean;
  anonymous: boolean;
  /** Each way to sign in that is on, with what a client needs for it. */
  methods: Record<string, Attributes> & { entra?: EntraSettings };
}

/** What MSAL needs in order to get a token for this API. */
export type EntraSettings = { authority: string; clientId: string; scope: string };

export class AuthApi extends Api {
  /** Needs no token. */
  async methods(options?: CallOptions): Promise<SignInMethods> {
    return this.transport.json('GET', '/auth/methods', { ...options, anonymous: true });
  }

  /** Who the caller is, and what they may do. */
  async me(options?: CallOptions): Promise<Caller> {
    return this.transport.json('GET', '/auth/me', options);
  }
}
