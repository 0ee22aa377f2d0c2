import type { Schema } from '@relate-functions/client';

export interface EntraSettings {
  authority: string;
  clientId: string;
  scope: string;
}

/** The reply of `GET /auth/methods`. */
export interface SignInMethods {
  open: boolean;
  anonymous: boolean;
  methods: { entra?: EntraSettings; password?: object; oauth?: object };
}

export type Ability = 'read' | 'create' | 'update' | 'delete';

export type ObjectRights = Record<Ability, 'all' | 'some' | 'none'> & {
  fields: Record<string, { read: boolean; write: boolean }>;
};

export interface Scope {
  prefix: string;
  /** The operations that it offers the caller on each object. */
  objects: Record<string, string[]>;
}

/** The reply of `GET /auth/me`. */
export interface Caller {
  id: string;
  kind: string;
  name?: string;
  email?: string;
  workspaces: string[];
  roles: string[];
  isAdmin: boolean;
  objects: Record<string, ObjectRights>;
  routes: string[];
  scopes: Scope[];
  schema: Schema;
}
