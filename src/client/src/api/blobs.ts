import { path } from '../http/addresses.js';
import type { CallOptions, Content, Transport } from '../http/transport.js';

export interface StoredBlob {
  /** The SHA-256 of the content. A `blob` attribute holds it. */
  hash: string;
  size: number;
  contentType: string;
}

export class BlobsApi {
  readonly #transport: Transport;

  constructor(transport: Transport) {
    this.#transport = transport;
  }

  upload(content: Content, { contentType, ...options }: CallOptions & { contentType?: string } = {}): Promise<StoredBlob> {
    const headers = { ...(contentType && { 'Content-Type': contentType }), ...options.headers };
    return this.#transport.json('POST', '/blobs', { ...options, content, headers });
  }

  async download(hash: string, options: CallOptions = {}): Promise<Blob> {
    return this.#transport.send('GET', path('blobs', hash), options, (response) => response.blob());
  }
}
