import { path } from '../../http/addresses.js';
import { Api, type CallOptions } from '../../http/transport.js';
import { readPage, type Page, type Paging } from '../paging.js';
import type { FailedEvent } from '../route-types.js';

export class FailedEventsApi extends Api {
  async list(paging?: Paging, options?: CallOptions): Promise<Page<FailedEvent>> {
    return readPage(this.transport, '/admin/events/failed', paging, options);
  }

  async replay(id: string, options?: CallOptions): Promise<void> {
    await this.transport.json('POST', path('admin', 'events', 'failed', id, 'replay'), options);
  }

  async discard(id: string, options?: CallOptions): Promise<void> {
    await this.transport.json('DELETE', path('admin', 'events', 'failed', id), options);
  }
}
