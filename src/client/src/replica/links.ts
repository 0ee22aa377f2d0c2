import type { FeedChange } from '../api/feed.js';
import type { AnyModel, AnyRecord, RecordReference } from '../schema.js';
import type { Draft, Journal } from './journal.js';
import { recordsOf } from './tables.js';

const ENDS: Record<string, (link: AnyRecord) => unknown[]> = {
  _relationship: ({ from, to }) => [from, to],
  _listEntry: ({ list, record }) => [{ object: '_list', id: list }, record],
};

/**
 * When a record or a list is deleted, the feed does not list the relationships and list entries that go with it, so they are
 * removed here. One that comes after the delete in the page belongs to a new record with the same id, and stays.
 */
export function dropLooseLinks(journal: Journal, draft: Draft, changes: readonly FeedChange<AnyModel>[]): void {
  const deletedAt = new Map(changes.flatMap((change, at) => (change.op === 'delete' ? [[keyOf(change), at] as const] : [])));
  if (deletedAt.size === 0) {
    return;
  }
  for (const [object, endsOf] of Object.entries(ENDS)) {
    const links = new Map(Array.from(journal.read(recordsOf(object)), ([id, { record }]) => [id, { record, at: -1 }]));
    changes.forEach((change, at) => {
      if (change.op === 'put' && change.object === object) {
        links.set(change.id, { record: change.record as AnyRecord, at });
      }
    });
    for (const [id, { record, at }] of links) {
      if (endsOf(record).some((end) => (deletedAt.get(keyOf(end as RecordReference)) ?? -1) > at)) {
        draft.delete(recordsOf(object), id);
      }
    }
  }
}

function keyOf({ object, id }: RecordReference): string {
  return `${object}/${id}`;
}
