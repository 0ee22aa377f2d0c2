import type { AnyRecord, UserName } from '@relate-functions/client';
import { queryOptions } from '@tanstack/react-query';
import { valueIn, type Field } from './field';
import type { ObjectModel } from './object-model';

/** The most URL characters for the ids of one `in` filter, well below what servers and proxies accept. */
const MOST_CHARACTERS = 1500;

const gathering = new Map<ObjectModel, { ids: Set<string>; found: Promise<AnyRecord[]> }>();

/** Splits values into groups that each fit one `in` filter. */
export function inGroups(values: Iterable<string>): string[][] {
  const groups: string[][] = [];
  let room = 0;
  for (const value of values) {
    if (value.length > room) {
      groups.push([]);
      room = MOST_CHARACTERS;
    }
    groups.at(-1)?.push(value);
    room -= value.length + '%22%2C%22'.length;
  }
  return groups;
}

/** Reads a record so that a ref can show its name. The ids that one render asks for are fetched together. */
export function lookupQuery(object: ObjectModel | undefined, id: string) {
  return queryOptions({
    queryKey: ['records', object?.name, 'lookup', id],
    queryFn: () => (object?.can('read') ? lookUp(object, id) : null),
    staleTime: 60_000,
  });
}

/** Reads a user's name by expanding a record that names them, since only an admin may read the users themselves. */
export function userQuery(object: ObjectModel | undefined, { name: path, many }: Field, id: string) {
  const name = path.slice(path.lastIndexOf('.') + 1);
  return queryOptions({
    queryKey: ['records', object?.name, 'user', name, id],
    queryFn: async ({ signal }) => {
      const query = { filter: { [name]: many ? { has: id } : id }, select: [name], expand: [name], limit: 1 };
      const [record = {}] = (await object?.records.find(query, { signal })) ?? [];
      const users = [valueIn(record, name)].flat() as (UserName | undefined)[];
      return users.find((user) => user?.id === id)?.name ?? null;
    },
    staleTime: 60_000,
  });
}

async function lookUp(object: ObjectModel, id: string): Promise<AnyRecord | null> {
  let batch = gathering.get(object);
  if (batch === undefined) {
    const ids = new Set<string>();
    batch = { ids, found: new Promise((resolve) => setTimeout(resolve)).then(() => read(object, ids)) };
    gathering.set(object, batch);
  }
  batch.ids.add(id);
  return (await batch.found).find((record) => record.id === id) ?? null;
}

async function read(object: ObjectModel, ids: Set<string>): Promise<AnyRecord[]> {
  gathering.delete(object);
  const pages = inGroups(ids).map((group) => object.records.find({ filter: { id: { in: group } }, limit: group.length }));
  return (await Promise.all(pages)).flat();
}
