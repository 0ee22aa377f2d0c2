import { stringifyJson, type List } from '@relate-functions/client';
import { ConfirmButton } from '../forms/actions';
import { FormButton } from '../forms/FormButton';
import type { ObjectModel } from '../model/object-model';
import { useSession } from '../session/session';
import { Options } from '../ui/Select';
import { allOf } from './conditions';
import { useLists } from './lists';
import type { View } from './view';

/** Chooses a list to look at, saves the filters as one, and deletes one. */
export function ListMenu({ object, view }: { object: ObjectModel; view: View }) {
  const session = useSession();
  const lists = useLists(object).data?.filter((list) => list.object === object.name) ?? [];
  const current = lists.find((list) => list.id === view.list);
  const mayKeep = session.offers('lists') && session.caller.kind !== 'anonymous';

  async function save(name: string) {
    const filter = allOf([current?.filter, view.matching.filter]);
    const saved = await session.client.lists.create({ name, object: object.name, type: 'dynamic', filter });
    view.change({ list: saved.id, filter: [] });
  }

  return (
    <>
      {mayKeep && view.conditions.length > 0 && current?.type !== 'static' && (
        <FormButton
          label="Save as list"
          fields={[{ name: 'name', label: 'Name', isRequired: true }]}
          done="The list has been saved."
          onSubmit={({ name }) => save(name)}
        >
          <p>The list will hold whichever records match these filters. A search is not part of it.</p>
        </FormButton>
      )}
      {lists.length > 0 && (
        <select aria-label="List" value={view.list ?? ''} onChange={(event) => view.change({ list: event.target.value })}>
          <option value="">All {object.title.toLowerCase()}</option>
          <Options options={lists.map((list) => [list.id, list.name])} />
        </select>
      )}
      {mayKeep && current && <DeleteListButton list={current} onDeleted={() => view.change({ list: '' })} />}
    </>
  );
}

function DeleteListButton({ list, onDeleted }: { list: List; onDeleted: () => void }) {
  const { client } = useSession();
  return (
    <ConfirmButton
      label="Delete list"
      question={`Delete the list ${list.name}?`}
      done="The list has been deleted."
      run={() => client.lists.delete(list.id).then(onDeleted)}
    >
      Its records stay.{' '}
      {list.filter && (
        <>
          Its filter is <code>{stringifyJson(list.filter)}</code>.
        </>
      )}
    </ConfirmButton>
  );
}
