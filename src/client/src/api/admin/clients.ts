import { path } from '../../http/addresses.js';
import { Api, type CallOptions } from '../../http/transport.js';
import type { IsoDate } from '../../values/dates.js';
import { readPage, type Page, type Paging } from '../paging.js';

export interface OAuthClientInput {
  name: string;
  /** The default is `confidential`. */
  type?: 'public' | 'confidential';
  grantTypes: readonly ('authorization_code' | 'client_credentials' | 'device_code' | 'refresh_token')[];
  redirectUris?: readonly string[];
  /** The permissions that the client may ask for, such as `deal.read`, or `*` for all. */
  scopes: readonly string[];
  /** The client's own roles, for when it signs in without a user (`client_credentials`). */
  roles?: readonly string[];
  skipConsent?: boolean;
}

export interface OAuthClient extends Required<OAuthClientInput> {
  /** Its `client_id`. */
  id: string;
  createdAt: IsoDate;
  updatedAt: IsoDate;
}

export class OAuthClientsApi extends Api {
  list(paging?: Paging, options?: CallOptions): Promise<Page<OAuthClient>> {
    return readPage(this.transport, '/admin/clients', paging, options);
  }

  /** The server shows a confidential client's `secret` once. */
  create(client: OAuthClientInput, options?: CallOptions): Promise<OAuthClient & { secret?: string }> {
    return this.transport.json('POST', '/admin/clients', { ...options, body: client });
  }

  async get(id: string, options?: CallOptions): Promise<OAuthClient> {
    return this.transport.json('GET', path('admin', 'clients', id), options);
  }

  async update(id: string, changes: Partial<Omit<OAuthClientInput, 'type'>>, options?: CallOptions): Promise<OAuthClient> {
    return this.transport.json('PATCH', path('admin', 'clients', id), { ...options, body: changes });
  }

  async renewSecret(id: string, options?: CallOptions): Promise<OAuthClient & { secret?: string }> {
    return this.transport.json('POST', path('admin', 'clients', id, 'secret'), options);
  }

  async delete(id: string, options?: CallOptions): Promise<void> {
    await this.transport.json('DELETE', path('admin', 'clients', id), options);
  }
}
