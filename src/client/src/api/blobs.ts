import { path } from '../http/addresses.js';
import { Api, type CallOptions, type Content } from '../http/transport.js';
import type { StoredBlob } from './route-types.js';

export class BlobsApi extends Api {
  upload(content: Content, options: CallOptions & { contentType?: string } = {}): Promise<StoredBlob> {
    return this.transport.json('POST', '/blobs', { ...options, content });
  }

  async download(hash: string, options: CallOptions = {}): Promise<Blob> {
    return this.transport.send('GET', path('blobs', hash), options, (response) => response.blob());
  }

  /** Like `download`, but gives the reply unread: to stream a large file, or to look at its type first. */
  async open(hash: string, options?: CallOptions): Promise<Response> {
    return this.transport.open('GET', path('blobs', hash), options);
  }
}
