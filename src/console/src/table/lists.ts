import { useQuery } from '@tanstack/react-query';
import type { ObjectModel } from '../model/object-model';
import { useSession } from '../session/session';

const MOST_LISTS = 1000;

/** The lists that can hold the object's records, by name. */
export function useLists(object: ObjectModel) {
  const session = useSession();
  const names = object.lineage.filter((name) => session.offers('lists') && session.object(name)?.can('read'));
  return useQuery({
    queryKey: ['lists', names],
    queryFn: async ({ signal }) => {
      const found = await Promise.all(
        names.map((name) => session.client.lists.list({ object: name, limit: MOST_LISTS }, { signal })),
      );
      return found.flat().sort((left, right) => left.name.localeCompare(right.name));
    },
  });
}
