import { path } from '../../http/addresses.js';
import { Api, type CallOptions } from '../../http/transport.js';
import type { Role, RoleDefinition } from '../route-types.js';

export class RolesApi extends Api {
  async list(options?: CallOptions): Promise<Role[]> {
    return this.transport.json('GET', '/admin/roles', options);
  }

  async get(name: string, options?: CallOptions): Promise<Role> {
    return this.transport.json('GET', path('admin', 'roles', name), options);
  }

  /** Creates or replaces a role. */
  async put(name: string, role: RoleDefinition, options?: CallOptions): Promise<Role> {
    return this.transport.json('PUT', path('admin', 'roles', name), { ...options, body: role });
  }

  async delete(name: string, options?: CallOptions): Promise<void> {
    await this.transport.json('DELETE', path('admin', 'roles', name), options);
  }
}
