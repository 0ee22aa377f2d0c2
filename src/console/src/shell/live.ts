import { RelateError } from '@relate-functions/client';
import { useEffect, useState, useSyncExternalStore } from 'react';
import type { ObjectModel } from '../model/object-model';
import { CALLER, queries } from '../model/queries';
import type { Session } from '../session/session';

export type LiveState = 'connecting' | 'live' | 'paused';

/** The least time between two refreshes, so that a busy workspace does not keep the screen reloading. */
const REST_MILLISECONDS = 1000;
const RETRY_MILLISECONDS = 10_000;

/** Keeps what is on the screen current. A hidden tab holds no request open, since each one is billed. */
export function useLiveUpdates(session: Session): LiveState {
  const [state, setState] = useState<LiveState>('connecting');
  const isVisible = useSyncExternalStore(onVisibilityChange, () => !document.hidden);

  useEffect(() => {
    const ended = new AbortController();
    const readable = isVisible ? session.objects.filter((object) => object.can('read')) : [];
    const scopes = new Map(readable.map((object) => [object.scope, object]));
    scopes.forEach((object) => void follow(session, object, setState, ended.signal));
    return () => ended.abort();
  }, [session, isVisible]);

  return state;
}

/**
 * Follows one scope's change feed. A change is not applied to the screen. It only causes the queries that it touches to be sent
 * again, so the console needs no copy of the server's filtering, ordering or access rules.
 */
async function follow(session: Session, { client }: ObjectModel, report: (state: LiveState) => void, signal: AbortSignal) {
  const include = (['relationships', 'lists'] as const).filter((group) => session.offers(group));
  const query = { since: 'now', include: include.length > 0 ? include : undefined };
  while (!signal.aborted) {
    try {
      let isFirst = true;
      for await (const page of client.feed.follow(query, { signal, onInterrupted: () => report('paused') })) {
        report('live');
        // It is cheaper to start again from now than to read through a large import.
        if (page.more) {
          break;
        }
        const changed = new Set(page.changes.map((change) => change.object));
        await reload(session, isFirst ? undefined : changed);
        await rest(changed.size > 0 ? REST_MILLISECONDS : 0);
        isFirst = false;
      }
      await rest(REST_MILLISECONDS);
    } catch (error) {
      report('paused');
      // The feed ends when the caller's roles or the schema change.
      await queries.invalidateQueries({ queryKey: CALLER });
      await rest(error instanceof RelateError && error.code === 'SYNC_EXPIRED' ? REST_MILLISECONDS : RETRY_MILLISECONDS);
    }
  }
}

/** Reloads the queries about the changed objects, or all queries if `changed` is undefined, as when the feed starts. */
async function reload(session: Session, changed: Set<string> | undefined): Promise<void> {
  const hasListChanged = changed?.has('_list') || changed?.has('_listEntry');
  const keys =
    changed === undefined || hasListChanged
      ? [['records'], ['lists'], ['relationships']]
      : [...changed].flatMap((name) => session.object(name)?.lineage.map((member) => ['records', member]) ?? [['relationships']]);
  await Promise.all(
    keys.map(async (queryKey) => {
      // A request in flight may predate the change, and invalidating does not restart a query's first request. So wait for it
      // to end, then invalidate.
      await queries.refetchQueries({ queryKey, fetchStatus: 'fetching' }, { cancelRefetch: false });
      await queries.invalidateQueries({ queryKey });
    }),
  );
}

function rest(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

function onVisibilityChange(listener: () => void): () => void {
  document.addEventListener('visibilitychange', listener);
  return () => document.removeEventListener('visibilitychange', listener);
}
