import { path } from '../../http/addresses.js';
import { Api, type CallOptions } from '../../http/transport.js';
import { readPage, type Page, type Paging } from '../paging.js';
import type { Workspace } from '../route-types.js';

export class WorkspacesApi extends Api {
  /** Every workspace except the default one. */
  async list(paging?: Paging, options?: CallOptions): Promise<Page<Workspace>> {
    return readPage(this.transport, '/admin/workspaces', paging, options);
  }

  /** Only the first reply holds `adminKey`, so it is missing if that reply was lost and a retry answered. */
  async create(name: string, options?: CallOptions): Promise<Workspace & { adminKey?: string }> {
    return this.transport.json('POST', '/admin/workspaces', { ...options, body: { name } });
  }

  /** Removes the workspace and its data. A large one takes several calls: repeat until `success` is true. */
  async remove(name: string, options?: CallOptions): Promise<{ success: boolean }> {
    return this.transport.json('DELETE', path('admin', 'workspaces', name), options);
  }
}
