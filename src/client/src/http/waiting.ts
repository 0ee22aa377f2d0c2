import { RelateError } from './errors.js';

const FIRST_DELAY = 200;
const LONGEST_DELAY = 30_000;

/** Milliseconds to wait after so many failures in a row. The jitter keeps clients from all returning at once. */
export function backOff(failures: number, error: unknown): number {
  const delay = Math.min(FIRST_DELAY * 2 ** failures, LONGEST_DELAY) * (0.5 + Math.random() / 2);
  return delay + ((error instanceof RelateError && error.retryAfter) || 0);
}

/** Resolves after the delay, or as soon as the signal is aborted. */
export function pause(milliseconds: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const deadline = new Deadline(milliseconds, signal);
    onAbort(deadline.signal, () => {
      deadline.end();
      resolve();
    });
  });
}

/** A signal that is aborted by a timer or by another signal. React Native has neither `AbortSignal.any` nor `timeout`. */
export class Deadline {
  readonly #controller = new AbortController();
  readonly #milliseconds: number;
  readonly #unlink: () => void;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(milliseconds: number, parent?: AbortSignal) {
    this.#milliseconds = milliseconds;
    this.#unlink = onAbort(parent, () => this.#controller.abort());
    this.restart();
  }

  get signal(): AbortSignal {
    return this.#controller.signal;
  }

  restart(): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#controller.abort(), this.#milliseconds);
  }

  /** Stops the timer and lets go of the other signal. */
  end(): void {
    clearTimeout(this.#timer);
    this.#unlink();
  }
}

export function throwIfAborted(signal: AbortSignal | undefined): void {
  if (signal?.aborted) {
    throw signal.reason ?? new Error('The call was aborted.');
  }
}

function onAbort(signal: AbortSignal | undefined, listener: () => void): () => void {
  if (signal?.aborted) {
    listener();
  }
  signal?.addEventListener('abort', listener);
  return () => signal?.removeEventListener('abort', listener);
}
