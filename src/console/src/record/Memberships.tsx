import type { List } from '@relate-functions/client';
import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { Link } from 'wouter';
import { ActionButton } from '../forms/actions';
import { Form } from '../forms/Form';
import { useSession } from '../session/session';
import { useLists } from '../table/lists';
import { DialogButton } from '../ui/Dialog';
import { Loaded } from '../ui/Loaded';
import { Badge, Empty } from '../ui/Notice';
import { Section } from '../ui/Page';
import { toSearch } from '../ui/parameters';
import { Select } from '../ui/Select';
import type { RecordProps } from './props';

/** The API has no route from a record to its lists, so each list costs a request. */
const ASKED_AT_ONCE = 25;

export function Memberships(props: RecordProps) {
  const { object, record } = props;
  const { client, caller } = useSession();
  const [asked, setAsked] = useState(ASKED_AT_ONCE);
  const { data: lists, ...listing } = useLists(object);
  const candidates = lists?.slice(0, asked) ?? [];
  const holding = useQuery({
    queryKey: ['lists', 'holding', record.id, record._rev, candidates.map((list) => list.id)],
    enabled: lists !== undefined,
    queryFn: async ({ signal }) => {
      // Asking for an order makes the server look this one record up, rather than read through the whole list.
      const query = { filter: { id: record.id }, orderBy: 'createdAt', limit: 1 };
      const pages = await Promise.all(candidates.map((list) => client.lists.items(list.id, query, { signal })));
      return candidates.filter((_, index) => pages[index]?.records.length);
    },
  });
  const mayChange = caller.kind !== 'anonymous';
  const add = mayChange && lists && (
    <DialogButton label="Add to list">
      {(close) => <AddForm {...props} lists={lists.filter((list) => list.type === 'static')} onClose={close} />}
    </DialogButton>
  );

  const item = (list: List) => (
    <li key={list.id}>
      <Link href={`/objects/${list.object}${toSearch({ list: list.id })}`}>{list.name}</Link>
      {list.type === 'dynamic' && <Badge>by filter</Badge>}
      {list.type === 'static' && mayChange && (
        <ActionButton label="Remove" done="Taken off the list." run={() => client.lists.removeFrom(list.id, [record.id])} />
      )}
    </li>
  );
  return (
    <Section title="Lists" actions={add}>
      <Loaded query={listing.error ? { ...listing, data: undefined } : holding}>
        {(found) => (found.length === 0 ? <Empty title="In no list" /> : <ul className="card items">{found.map(item)}</ul>)}
      </Loaded>
      {lists && lists.length > asked && (
        <button onClick={() => setAsked(asked + ASKED_AT_ONCE)}>Look in more lists ({lists.length - asked} left)</button>
      )}
    </Section>
  );
}

function AddForm({ object, record, lists, onClose }: RecordProps & { lists: List[]; onClose: () => void }) {
  const { client } = useSession();
  const [chosen, setChosen] = useState(lists[0]?.id ?? '');

  async function add(name: string) {
    const id = chosen || (await client.lists.create({ name, object: object.name, type: 'static' })).id;
    await client.lists.addTo(id, [record.id]);
    onClose();
  }

  return (
    <>
      <Select
        label="List"
        value={chosen}
        options={[...lists.map((list) => [list.id, list.name] as const), ['', 'A new list…']]}
        onChange={setChosen}
      />
      <Form<'name'>
        fields={chosen ? [] : [{ name: 'name', label: 'Name', isRequired: true }]}
        action="Add"
        done="Added to the list."
        onSubmit={({ name }) => add(name)}
        onCancel={onClose}
      />
    </>
  );
}
