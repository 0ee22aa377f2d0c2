import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { selectInput, textInput, type InputProps } from '../forms/inputs';
import type { Field } from '../model/field';
import { useSession } from '../session/session';
import { useUserName } from './UserValue';

const MOST_OFFERED = 100;

/** Chooses a user from a menu, or by id. Only an admin may list users, so anyone else's menu has just themselves. */
export function UserPicker({ field, ...props }: InputProps & { field: Field }) {
  const { client, caller } = useSession();
  const [isTyping, setTyping] = useState(false);
  const heldName = useUserName(field, isTyping ? '' : props.value);
  const { data: listed } = useQuery({
    queryKey: ['users', 'offered'],
    enabled: caller.isAdmin,
    queryFn: ({ signal }) => client.admin.users.list({ limit: MOST_OFFERED }, { signal }),
  });

  const names = new Map([['', '–']]);
  if (caller.kind !== 'open' && caller.kind !== 'anonymous') {
    names.set(caller.id, 'Me');
  }
  const others = (listed?.users ?? []).map(({ id, name, email }) => [id, name ?? email ?? id] as const);
  for (const [id, name] of [...others.sort((a, b) => a[1].localeCompare(b[1])), [props.value, heldName ?? props.value]]) {
    names.set(id, names.get(id) ?? name);
  }

  return (
    <div className="joined">
      {(isTyping ? textInput({ placeholder: 'ID of a user or key', autoFocus: true }) : selectInput([...names]))(props)}
      <button type="button" onClick={() => setTyping(!isTyping)}>
        {isTyping ? 'Choose' : 'Type an ID'}
      </button>
    </div>
  );
}
