import { path } from '../../http/addresses.js';
import { Api, type CallOptions } from '../../http/transport.js';
import { readPage, type Page, type Paging } from '../paging.js';
import type { Webhook, WebhookDelivery, WebhookInput } from '../route-types.js';

export class WebhooksApi extends Api {
  async list(paging?: Paging, options?: CallOptions): Promise<Page<Webhook>> {
    return readPage(this.transport, '/admin/webhooks', paging, options);
  }

  /** No later call shows the `secret`. */
  async create(webhook: WebhookInput, options?: CallOptions): Promise<Webhook & { secret?: string }> {
    return this.transport.json('POST', '/admin/webhooks', { ...options, body: webhook });
  }

  async get(id: string, options?: CallOptions): Promise<Webhook> {
    return this.transport.json('GET', path('admin', 'webhooks', id), options);
  }

  async update(id: string, changes: Partial<WebhookInput>, options?: CallOptions): Promise<Webhook> {
    return this.transport.json('PATCH', path('admin', 'webhooks', id), { ...options, body: changes });
  }

  /** Ends a pause or a wait, and sends the events that were held. */
  async resume(id: string, options?: CallOptions): Promise<Webhook> {
    return this.transport.json('POST', path('admin', 'webhooks', id, 'resume'), options);
  }

  async delete(id: string, options?: CallOptions): Promise<void> {
    await this.transport.json('DELETE', path('admin', 'webhooks', id), options);
  }

  /** Each attempt to deliver an event to this webhook, the latest first. */
  async deliveries(id: string, paging?: Paging, options?: CallOptions): Promise<Page<WebhookDelivery>> {
    return readPage(this.transport, path('admin', 'webhooks', id, 'deliveries'), paging, options);
  }
}
