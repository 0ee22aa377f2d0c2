import { useQuery } from '@tanstack/react-query';
import { useState, type KeyboardEvent } from 'react';
import type { InputProps } from '../forms/inputs';
import { refValue, targetOf, type Field } from '../model/field';
import type { ObjectModel } from '../model/object-model';
import { humanize } from '../model/words';
import { useSession } from '../session/session';
import { usePause } from '../ui/pause';
import { Options } from '../ui/Select';
import { useRecordName } from './RecordLink';

const MOST_SUGGESTIONS = 6;

/** Chooses a record by searching for it, or by its id. */
export function RefPicker({ field, ...props }: InputProps & { field: Field }) {
  const session = useSession();
  const held = props.value === '' ? undefined : targetOf(field, props.value);
  const [kind, setKind] = useState(held?.object ?? field.targets[0] ?? '');
  const object = session.object(kind);
  const id = held?.object === kind ? held.id : '';
  const onChange = (chosen: string) => props.onChange(chosen && refValue(field, { object: kind, id: chosen }));

  function changeKind(name: string) {
    setKind(name);
    props.onChange('');
  }

  return (
    <div className="joined">
      {field.targets.length > 1 && (
        <select aria-label="Kind of record" value={kind} onChange={(event) => changeKind(event.target.value)}>
          <Options options={field.targets.map((name) => [name, humanize(name)])} />
        </select>
      )}
      {object?.can('read') ? (
        <Combobox {...props} key={kind} object={object} value={id} onChange={onChange} />
      ) : (
        <input {...props.element} placeholder="ID" value={id} onChange={(event) => onChange(event.target.value)} />
      )}
    </div>
  );
}

function Combobox({ object, value, onChange, element }: InputProps & { object: ObjectModel }) {
  const name = useRecordName({ object: object.name, id: value }).text;
  const [typed, setTyped] = useState<string>();
  const [active, setActive] = useState(0);
  const { options, note } = useSuggestions(object, typed);
  const listId = `${element.id}-options`;

  function type(text: string) {
    setTyped(text);
    setActive(0);
    if (text === '') {
      onChange('');
    }
  }

  function choose(id: string) {
    onChange(id);
    setTyped(undefined);
  }

  function steer(event: KeyboardEvent) {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step !== undefined) {
      setTyped(typed ?? '');
      setActive(typed === undefined ? 0 : Math.max(0, Math.min(options.length - 1, active + step)));
    } else if (typed !== undefined && event.key === 'Escape') {
      setTyped(undefined);
    } else if (typed === undefined || event.key !== 'Enter') {
      return;
    } else if (options[active]) {
      choose(options[active].id);
    }
    event.preventDefault();
  }

  return (
    <div className="combobox">
      <input
        {...element}
        role="combobox"
        autoComplete="off"
        aria-autocomplete="list"
        aria-expanded={options.length > 0}
        aria-controls={listId}
        aria-activedescendant={options[active] && `${listId}-${active}`}
        placeholder={`Search ${object.title.toLowerCase()}`}
        value={typed ?? name}
        onChange={(event) => type(event.target.value)}
        onClick={() => value === '' && setTyped(typed ?? '')}
        onKeyDown={steer}
        onBlur={() => setTyped(undefined)}
      />
      <ul id={listId} role="listbox" aria-label="Suggestions" hidden={options.length === 0} onMouseDown={keepFocus}>
        {options.map((record, index) => (
          <li
            key={record.id}
            id={`${listId}-${index}`}
            role="option"
            aria-selected={index === active}
            onClick={() => choose(record.id)}
          >
            {object.titleOf(record)}
          </li>
        ))}
      </ul>
      {note && <p role="status">{note}</p>}
    </div>
  );
}

function keepFocus(event: { preventDefault: () => void }): void {
  event.preventDefault();
}

/** The records that match the typed text. While a search is under way it gives none, so Enter cannot pick a stale one. */
function useSuggestions(object: ObjectModel, typed: string | undefined) {
  const [search, setSearch] = useState('');
  usePause(typed, () => setSearch(typed ?? ''));
  const { data, error } = useQuery({
    queryKey: ['records', object.name, 'suggestions', search],
    enabled: typed === search,
    queryFn: async ({ signal }) => {
      const byId = search.trim() === '' ? [] : await object.records.find({ filter: { id: search.trim() } }, { signal });
      return byId.length > 0 ? byId : object.records.find({ search, limit: MOST_SUGGESTIONS }, { signal });
    },
  });
  if (typed === undefined) {
    return { options: [] };
  }
  const options = typed === search ? data : undefined;
  return {
    options: options ?? [],
    note: options ? options.length === 0 && 'Nothing matches.' : (error?.message ?? 'Searching…'),
  };
}
