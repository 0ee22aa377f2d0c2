import type { RelateClient } from '../client.js';
import {
  hasCode,
  isTransient,
  RelateError,
  REPLY_WITHHELD,
  SERVER_FAULT,
  UNAUTHORIZED,
  UNEXPECTED_REPLY,
} from '../http/errors.js';
import { throwIfAborted } from '../http/waiting.js';
import type { AnyRecord } from '../schema.js';
import type { Attempt, QueuedChange } from './changes.js';
import { merge, type Resolver } from './conflicts.js';
import { nextToSend, refusedParentOf } from './dependencies.js';
import { onlyEdits } from './edits.js';
import type { LocalState } from './local-state.js';
import type { Outcomes } from './outcomes.js';

/** A change on which the server itself fails this often is set aside, so that those behind it can go. */
const MAX_SERVER_FAULTS = 5;
const TOO_LARGE = 413;

/** Sends pending changes, one at a time. */
export class Pusher {
  readonly #client: RelateClient;
  readonly #state: LocalState;
  readonly #outcomes: Outcomes;
  readonly #resolve: Resolver;
  #faults = { change: '', count: 0 };

  constructor(client: RelateClient, state: LocalState, outcomes: Outcomes, resolve: Resolver) {
    this.#client = client;
    this.#state = state;
    this.#outcomes = outcomes;
    this.#resolve = resolve;
  }

  /** Ends when nothing is pending. It throws if the server cannot be asked, and what is left stays pending. */
  async push(signal: AbortSignal): Promise<void> {
    for (let change = nextToSend(this.#state); change; change = nextToSend(this.#state)) {
      throwIfAborted(signal);
      try {
        await this.#advance(change, signal);
      } catch (error) {
        if (!this.#isRefusal(change, error)) {
          throw error;
        }
        if (error.code === 'FORBIDDEN') {
          await this.#requireAccess(signal);
        }
        await this.#outcomes.refused(change, error.details);
      }
    }
  }

  #advance(change: QueuedChange, signal: AbortSignal): Promise<void> {
    if (!Object.hasOwn(this.#state.schema.objects, change.object)) {
      return this.#outcomes.refused(change, { code: 'NOT_FOUND', message: `The schema no longer has "${change.object}".` });
    }
    return change.attempt ? this.#send(change, change.attempt, signal) : this.#prepare(change, signal);
  }

  async #prepare(change: QueuedChange, signal: AbortSignal): Promise<void> {
    const parent = refusedParentOf(this.#state, change);
    if (parent) {
      const message = `This needs the ${parent.object} "${parent.recordId}", which was refused. Retrying that retries this too.`;
      return this.#outcomes.refused(change, { code: 'PARENT_REFUSED', message }, parent.id);
    }
    if (change.op === 'create') {
      return this.#outcomes.readyToCreate(change);
    }
    const known = this.#state.confirmed().get(change.object, change.recordId);
    return this.#mergeWith(change, known ?? (await this.#fetch(change, signal)));
  }

  async #send(change: QueuedChange, attempt: Attempt, signal: AbortSignal): Promise<void> {
    // Edits such as `$inc` go without a revision, so that they get through however often others write to the record.
    const isGuarded = !onlyEdits(this.#state.schema, change.object, change.attributes);
    let result;
    try {
      result = await this.#write(change, isGuarded ? attempt : { key: attempt.key }, signal);
    } catch (error) {
      if (hasCode(error, 'REVISION_CONFLICT')) {
        return this.#mergeWith(change, error.details.current ?? (await this.#fetch(change, signal)));
      }
      if (hasCode(error, REPLY_WITHHELD) || (hasCode(error, 'RECORD_NOT_FOUND') && change.op === 'delete')) {
        return this.#outcomes.acknowledged(change);
      }
      // The server forgets an idempotency key after a day, so the duplicate may be this change's own first try.
      const own = hasCode(error, 'DUPLICATE_RECORD') && change.randomId && (await this.#fetch(change, signal));
      if (own) {
        return this.#outcomes.acknowledged(change, own, false);
      }
      throw error;
    }
    return this.#outcomes.acknowledged(change, result, isGuarded);
  }

  async #write(change: QueuedChange, { key, against }: Attempt, signal: AbortSignal): Promise<AnyRecord | undefined> {
    const records = this.#client.records(change.object);
    const options = { idempotencyKey: key, ifMatch: against?._rev, signal, retries: 0 };
    switch (change.op) {
      case 'create':
        return records.create({ id: change.recordId, ...change.attributes }, options);
      case 'update':
        return records.update(change.recordId, change.attributes, options);
      case 'delete':
        await records.delete(change.recordId, options);
        return undefined;
    }
  }

  async #mergeWith(change: QueuedChange, current: AnyRecord | undefined): Promise<void> {
    if (current) {
      return this.#outcomes.merged(change, current, await merge(this.#state.schema, change, current, this.#resolve));
    }
    if (change.op === 'delete') {
      return this.#outcomes.acknowledged(change);
    }
    const message = `The ${change.object} "${change.recordId}" was deleted, or may no longer be seen.`;
    return this.#outcomes.refused(change, { code: 'RECORD_NOT_FOUND', message });
  }

  #fetch(change: QueuedChange, signal: AbortSignal): Promise<AnyRecord | undefined> {
    return this.#client.records(change.object).get(change.recordId, { signal, retries: 0 });
  }

  /** Throws if the caller is shut out, as by a ban. The change then stays pending, since an earlier try may have made it. */
  async #requireAccess(signal: AbortSignal): Promise<void> {
    await this.#client.feed.page({ since: 'now', limit: 1 }, { signal, retries: 0 });
  }

  /** Whether the trouble lies with this change, rather than with the network, the server or the sign-in. */
  #isRefusal(change: QueuedChange, error: unknown): error is RelateError {
    if (!(error instanceof RelateError) || isTransient(error) || error.status === UNAUTHORIZED) {
      return false;
    }
    if (error.status < SERVER_FAULT) {
      return error.code !== UNEXPECTED_REPLY || error.status === TOO_LARGE;
    }
    this.#faults = { change: change.id, count: this.#faults.change === change.id ? this.#faults.count + 1 : 1 };
    return this.#faults.count >= MAX_SERVER_FAULTS;
  }
}
