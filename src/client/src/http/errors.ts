import type { AnyRecord } from '../schema.js';

/** The `error` of a reply. */
export interface ErrorDetails {
  code: string;
  message: string;
  field?: string;
  issues?: { path: string; message: string }[];
  requestId?: string;
  /** Which operation of a batch failed. */
  index?: number;
  /** The record as it is now, with `REVISION_CONFLICT`. */
  current?: AnyRecord;
}

/** The code of a reply that did not come from the API, such as a proxy's error page or a Wi-Fi sign-in page. */
export const UNEXPECTED_REPLY = 'UNEXPECTED_REPLY';

/** The code for a repeated write that was made, but whose result the server does not give again. */
export const REPLY_WITHHELD = 'REPLY_WITHHELD';

/** The server answered, with an error. */
export class RelateError extends Error {
  override readonly name = 'RelateError';
  readonly code: string;

  constructor(
    readonly status: number,
    readonly details: ErrorDetails,
    /** How many milliseconds the server asked the client to wait. */
    readonly retryAfter?: number,
  ) {
    super(details.message);
    this.code = details.code;
  }
}

/** No whole answer came, so a write may or may not have been made. */
export class ConnectionError extends Error {
  override readonly name = 'ConnectionError';
}

export const UNAUTHORIZED = 401;
export const SERVER_FAULT = 500;

const TRANSIENT_STATUSES = [408, 429, 502, 503, 504];

/** Whether the same request may succeed later. */
export function isTransient(error: unknown): boolean {
  return error instanceof ConnectionError || (error instanceof RelateError && TRANSIENT_STATUSES.includes(error.status));
}

export function hasCode(error: unknown, code: string): error is RelateError {
  return error instanceof RelateError && error.code === code;
}
