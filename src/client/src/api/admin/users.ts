import { path } from '../../http/addresses.js';
import { Api, type CallOptions } from '../../http/transport.js';
import type { User, UserChanges, UserDetails, UserPage } from '../route-types.js';

export type UserQuery = { email?: string; status?: User['status']; limit?: number; offset?: number };

export class UsersApi extends Api {
  list(query?: UserQuery, options?: CallOptions): Promise<UserPage> {
    return this.transport.json('GET', '/admin/users', { ...options, query });
  }

  /** Adds a user ahead of their first sign-in. */
  async create(user: UserChanges & Partial<Pick<User, 'roles' | 'kind'>>, options?: CallOptions): Promise<UserDetails> {
    return this.transport.json('POST', '/admin/users', { ...options, body: user });
  }

  async get(id: string, options?: CallOptions): Promise<UserDetails> {
    return this.transport.json('GET', path('admin', 'users', id), options);
  }

  async update(id: string, changes: UserChanges, options?: CallOptions): Promise<UserDetails> {
    return this.transport.json('PATCH', path('admin', 'users', id), { ...options, body: changes });
  }

  /** Deletes the user, but not the records that they made. */
  async delete(id: string, options?: CallOptions): Promise<void> {
    await this.transport.json('DELETE', path('admin', 'users', id), options);
  }

  async ban(id: string, options?: CallOptions): Promise<void> {
    await this.transport.json('POST', path('admin', 'users', id, 'ban'), options);
  }

  async unban(id: string, options?: CallOptions): Promise<void> {
    await this.transport.json('POST', path('admin', 'users', id, 'unban'), options);
  }

  /** Ends all of the user's sign-ins. */
  async signOut(id: string, options?: CallOptions): Promise<void> {
    await this.transport.json('POST', path('admin', 'users', id, 'sign-out'), options);
  }

  async addRole(id: string, role: string, options?: CallOptions): Promise<void> {
    await this.transport.json('POST', path('admin', 'users', id, 'roles'), { ...options, body: { role } });
  }

  async removeRole(id: string, role: string, options?: CallOptions): Promise<void> {
    await this.transport.json('DELETE', path('admin', 'users', id, 'roles', role), options);
  }
}
