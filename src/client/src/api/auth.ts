import { Api, type CallOptions } from '../http/transport.js';
import type { Attributes, Schema } from '../schema.js';

export interface SignInMethods {
  open: boolean;
  anonymous: boolean;
  /** Each way to sign in that is on, with what a client needs for it. */
  methods: Record<string, Attributes> & { entra?: EntraSettings };
}

/** What MSAL needs in order to get a token for this API. */
export type EntraSettings = { authority: string; clientId: string; scope: string };

/** Which records of an object the caller may reach. `some` means that a role's filter chooses them. */
export type Extent = 'all' | 'some' | 'none';

export interface ObjectAccess extends Record<'read' | 'create' | 'update' | 'delete', Extent> {
  plural: string;
  fields: Record<string, { read: boolean; write: boolean }>;
}

export interface Caller {
  /** Pass it as the `user` option of a replica. */
  id: string;
  kind: 'user' | 'application' | 'key' | 'anonymous' | 'open';
  name?: string;
  email?: string;
  workspace: string;
  workspaces: string[];
  roles: string[];
  isAdmin: boolean;
  permissions: string[];
  /** Changes whenever the caller's access does. */
  stamp: string;
  objects: Record<string, ObjectAccess>;
  routes: string[];
  scopes: { name: string; prefix: string; objects: Record<string, string[]> }[];
  /** As much of the schema as the caller may see. */
  schema: Schema;
}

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
