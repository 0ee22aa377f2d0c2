import type { FeedPage, LiveQuery } from '../api/feed.js';
import type { RelateClient } from '../client.js';
import { hasCode } from '../http/errors.js';
import type { AnyModel, AnyRecord } from '../schema.js';
import type { Draft } from './journal.js';
import { dropLooseLinks } from './links.js';
import type { LocalState } from './local-state.js';
import { CHANGES, readProgress, recordsOf, recordTables, writeProgress, type Progress } from './tables.js';

type Position = Pick<Progress, 'generation' | 'token'>;

/** Brings the feed into the journal. Each page is stored together with its token, so none is missed or applied twice. */
export class Puller {
  readonly #client: RelateClient;
  readonly #state: LocalState;
  readonly #query: LiveQuery<AnyModel>;
  readonly #shape: string;

  constructor(client: RelateClient, state: LocalState, query: LiveQuery<AnyModel>, shape: string) {
    this.#client = client;
    this.#state = state;
    this.#query = query;
    this.#shape = shape;
  }

  /** Reads until the replica has all that the server had when this was called. */
  async catchUp(signal: AbortSignal): Promise<void> {
    await this.follow(signal, () => true, 'poll');
  }

  /** Reads the feed until `isEnough` returns true. That is asked each time the replica has caught up. */
  async follow(signal: AbortSignal, isEnough: () => boolean, transport = this.#query.transport): Promise<void> {
    for (;;) {
      let position: Position = this.#progress();
      // The server made these changes before this request, so once the feed has no more pages it has brought their results, and
      // they can leave the queue.
      const acknowledged = this.#state.having('acknowledged').map(({ id }) => id);
      try {
        const query = { ...this.#query, transport, since: position.token };
        for await (const page of this.#client.feed.listen(query, { signal, retries: 0 })) {
          if (!(await this.#ifStillAt(position, (draft, progress) => this.#apply(draft, progress, page, acknowledged)))) {
            break;
          }
          position = { generation: position.generation, token: page.next };
          if (!page.more && isEnough()) {
            return;
          }
        }
      } catch (error) {
        if (!hasCode(error, 'SYNC_EXPIRED') || position.token === undefined) {
          throw error;
        }
        await this.#ifStillAt(position, (draft, progress) => writeProgress(draft, restarted(progress)));
      }
    }
  }

  /** Applies `edit` only if the stored position is still this one, since another tab may have read the page first. */
  #ifStillAt(position: Position, edit: (draft: Draft, progress: Progress) => void): Promise<boolean> {
    return this.#state.journal.update((draft) => {
      const progress = this.#progress();
      const isThere = progress.generation === position.generation && progress.token === position.token;
      if (isThere) {
        edit(draft, progress);
      }
      return isThere;
    });
  }

  #apply(draft: Draft, progress: Progress, page: FeedPage<AnyModel>, acknowledged: string[]): void {
    const { generation } = progress;
    const completed = page.more ? progress.completed : generation;
    if (completed !== progress.completed) {
      this.#sweep(draft, generation);
    }
    for (const change of page.changes) {
      if (change.op === 'put') {
        draft.put(recordsOf(change.object), change.id, { generation, record: change.record as AnyRecord });
      } else {
        draft.delete(recordsOf(change.object), change.id);
      }
    }
    dropLooseLinks(this.#state.journal, draft, page.changes);
    if (!page.more) {
      acknowledged.filter((id) => this.#state.journal.read(CHANGES).has(id)).forEach((id) => draft.delete(CHANGES, id));
    }
    if (draft.writes.size > 0 || page.next !== progress.token || completed !== progress.completed) {
      writeProgress(draft, { ...progress, token: page.next, completed });
    }
  }

  #sweep(draft: Draft, generation: number): void {
    for (const table of recordTables(this.#state.journal)) {
      for (const [id, stored] of this.#state.journal.read(table)) {
        if (stored.generation !== generation) {
          draft.delete(table, id);
        }
      }
    }
  }

  #progress(): Progress {
    const progress = readProgress(this.#state.journal);
    if (progress?.shape !== this.#shape) {
      throw new Error('The replica was erased, or opened elsewhere with another schema or choice of objects. Open it again.');
    }
    return progress;
  }
}

/** Starts the feed from its beginning. The old records stay visible until all have been read again. */
export function restarted(progress: Progress): Progress {
  return { ...progress, generation: progress.generation + 1, token: undefined };
}
