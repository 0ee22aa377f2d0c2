import { setMaxListeners } from 'node:events';

export interface Exchange {
  method: string;
  path: string;
  headers: Headers;
  body: unknown;
}

/** `'lose-reply'` lets the server act, and then fails as a broken connection does. */
export type Fault = 'lose-request' | 'lose-reply' | Response | undefined;

/** One device's way to the real server, which a test can cut or spoil. */
export class Network {
  readonly exchanges: Exchange[] = [];
  fault: (exchange: Exchange) => Fault = () => undefined;
  #cable = new AbortController();

  get writes(): Exchange[] {
    return this.exchanges.filter(({ method }) => method !== 'GET');
  }

  readonly fetch = async (url: string, init: RequestInit): Promise<Response> => {
    const body: unknown = typeof init.body === 'string' && init.body.startsWith('{') ? JSON.parse(init.body) : undefined;
    const path = new URL(url).pathname.replace('/api', '');
    const exchange = { method: init.method ?? 'GET', path, headers: new Headers(init.headers), body };
    const fault = this.#cable.signal.aborted ? 'lose-request' : this.fault(exchange);
    if (fault === 'lose-request') {
      throw new TypeError('The request was lost.');
    }
    this.exchanges.push(exchange);
    const response = fault instanceof Response ? fault : await fetch(url, { ...init, signal: this.#either(init.signal) });
    if (fault === 'lose-reply') {
      await response.body?.cancel();
      throw new TypeError('The reply was lost.');
    }
    return response;
  };

  /** Also breaks the requests that are under way. */
  disconnect(): void {
    this.#cable.abort();
  }

  connect(): void {
    this.#cable = this.#cable.signal.aborted ? new AbortController() : this.#cable;
  }

  /** Spoils the next writes, one with each fault. */
  spoilWrites(...faults: Fault[]): void {
    this.fault = ({ method }) => (method === 'GET' ? undefined : faults.shift());
  }

  #either(signal: AbortSignal | null | undefined): AbortSignal {
    const either = new AbortController();
    setMaxListeners(0, this.#cable.signal);
    [signal, this.#cable.signal].forEach((each) => each?.addEventListener('abort', () => either.abort()));
    return either.signal;
  }
}

export function errorReply(status: number, code: string): Response {
  return Response.json({ error: { code, message: `The test answered ${code}.` } }, { status });
}
