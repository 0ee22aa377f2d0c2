import { path } from '../../http/addresses.js';
import { Api, type CallOptions } from '../../http/transport.js';
import type { IsoDate } from '../../values/dates.js';
import { readPage, type Page, type Paging } from '../paging.js';

/** An event that has had its last try, or a message that could not be read. */
export interface FailedEvent {
  id: string;
  error: string;
  failedAt: IsoDate;
  message: string;
  attempts: number;
  eventId?: string;
  type?: string;
  subject?: string;
  subscriber?: string;
}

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
