import { ConnectionError } from '../http/errors.js';
import { backOff, pause } from '../http/waiting.js';
import type { LocalState } from './local-state.js';
import type { Puller } from './puller.js';
import type { Pusher } from './pusher.js';
import { Turns } from './turns.js';

export interface Connection {
  /** `online` and `offline` tell how the last exchange went. `error` is a refusal of sync itself, such as a lapsed sign-in. */
  readonly state: 'connecting' | 'online' | 'offline' | 'error';
  readonly error?: unknown;
}

/** Decides when to push and when to pull. */
export class Synchronizer {
  readonly #state: LocalState;
  readonly #pusher: Pusher;
  readonly #puller: Puller;
  readonly #turns = new Turns();
  readonly #lifetime = new AbortController();
  #connection: Connection = { state: 'connecting' };
  /** Ends the wait that the live loop is in. */
  #wait = new AbortController();

  constructor(state: LocalState, pusher: Pusher, puller: Puller) {
    this.#state = state;
    this.#pusher = pusher;
    this.#puller = puller;
  }

  get connection(): Connection {
    return this.#connection;
  }

  /**
   * Pulls, pushes and pulls again. Pulling first lets changes merge with the newest records. It also means that a caller who
   * has lost access fails before pushing, so their changes stay pending and are not refused one by one.
   */
  sync(): Promise<void> {
    const { signal } = this.#lifetime;
    return this.#turns.take(async () => {
      try {
        await this.#puller.catchUp(signal);
        if (this.#hasPending()) {
          await this.#pusher.push(signal);
          await this.#puller.catchUp(signal);
        }
        this.#report({ state: 'online' });
      } catch (error) {
        this.#reportFailure(error);
        throw error;
      }
    });
  }

  /** Keeps the replica in step until `stop`. */
  async stayLive(): Promise<void> {
    const { signal } = this.#lifetime;
    // Only browsers have this event.
    globalThis.addEventListener?.('online', () => this.wake(), { signal });
    for (let failures = 0; !signal.aborted;) {
      try {
        await this.sync();
        while (!signal.aborted) {
          await this.#listenUntilPending(() => (failures = 0));
          await this.#turns.take(() => this.#pusher.push(signal));
        }
      } catch (error) {
        if (!signal.aborted) {
          this.#wait = new AbortController();
          this.#reportFailure(error);
          await pause(backOff(failures++, error), this.#wait.signal);
        }
      }
    }
  }

  /** Has the live loop try now, rather than when its back-off ends. */
  wake(): void {
    this.#wait.abort();
  }

  stop(): void {
    this.#lifetime.abort(new Error('The replica is closed.'));
    this.wake();
  }

  /** Follows the feed until there is a change to send. It always catches up first, or steady typing would stall the feed. */
  async #listenUntilPending(onCaughtUp: () => void): Promise<void> {
    const wait = (this.#wait = new AbortController());
    let isCaughtUp = false;
    const unsubscribe = this.#state.journal.changed.subscribe(() => isCaughtUp && this.#hasPending() && wait.abort());
    try {
      await this.#puller.follow(wait.signal, () => {
        isCaughtUp = true;
        onCaughtUp();
        this.#report({ state: 'online' });
        return this.#hasPending();
      });
    } catch (error) {
      if (!wait.signal.aborted) {
        throw error;
      }
    } finally {
      unsubscribe();
    }
  }

  #hasPending(): boolean {
    return this.#state.having('pending').length > 0;
  }

  #reportFailure(error: unknown): void {
    this.#report({ state: error instanceof ConnectionError ? 'offline' : 'error', error });
  }

  #report(connection: Connection): void {
    const isNews = connection.state !== this.#connection.state || connection.error !== this.#connection.error;
    if (isNews && !this.#lifetime.signal.aborted) {
      this.#connection = connection;
      this.#state.journal.changed.notify();
    }
  }
}
