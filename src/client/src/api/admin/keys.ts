import { path } from '../../http/addresses.js';
import { Api, type CallOptions } from '../../http/transport.js';
import { readPage, type Page, type Paging } from '../paging.js';
import type { ApiKey, ApiKeyInput } from '../route-types.js';

export class KeysApi extends Api {
  async list(paging?: Paging, options?: CallOptions): Promise<Page<ApiKey>> {
    return readPage(this.transport, '/admin/keys', paging, options);
  }

  /** Only the first reply holds `key`. If that was lost and a retry answered, revoke this key and make another. */
  async create(input: ApiKeyInput, options?: CallOptions): Promise<ApiKey & { key?: string }> {
    return this.transport.json('POST', '/admin/keys', { ...options, body: input });
  }

  async get(id: string, options?: CallOptions): Promise<ApiKey> {
    return this.transport.json('GET', path('admin', 'keys', id), options);
  }

  async revoke(id: string, options?: CallOptions): Promise<void> {
    await this.transport.json('DELETE', path('admin', 'keys', id), options);
  }
}
