import { parseJson } from '../values/json.js';
import { RelateError, REPLY_WITHHELD, UNEXPECTED_REPLY, type ErrorDetails } from './errors.js';

const NO_CONTENT = 204;

/** Reads a reply's JSON, which is undefined for 204. */
export async function readJson<T>(response: Response): Promise<T> {
  const text = await response.text();
  if (response.headers.get('Idempotent-Reply') === 'withheld') {
    const message = 'The write was made by an earlier try, whose result cannot be given again. Do not repeat the write.';
    throw new RelateError(response.status, { code: REPLY_WITHHELD, message });
  }
  try {
    return (response.status === NO_CONTENT ? undefined : parseJson(text)) as T;
  } catch {
    throw new RelateError(response.status, unexpected(response));
  }
}

export async function readError(response: Response): Promise<RelateError> {
  const body = await readJson<{ error?: Partial<ErrorDetails> } | null>(response).catch(() => null);
  const details = typeof body?.error?.code === 'string' ? (body.error as ErrorDetails) : unexpected(response);
  const seconds = Number(response.headers.get('Retry-After') ?? NaN);
  return new RelateError(response.status, details, seconds >= 0 ? seconds * 1000 : undefined);
}

function unexpected(response: Response): ErrorDetails {
  const type = response.headers.get('Content-Type') ?? 'no content type';
  return {
    code: UNEXPECTED_REPLY,
    message: `The reply (${response.status}, ${type}) is not the API's. Check the client's url, and any proxy on the way.`,
  };
}
