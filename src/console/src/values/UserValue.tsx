import { useQuery } from '@tanstack/react-query';
import type { Field } from '../model/field';
import { userQuery } from '../model/lookup';
import { useSession } from '../session/session';

/** The name of the user or key that a `user` attribute holds. Undefined while it is unknown, or if the user was deleted. */
export function useUserName(field: Field, id: string): string | undefined {
  const object = useSession().object(field.owner);
  return useQuery({ ...userQuery(object, field, id), enabled: field.type === 'user' && id !== '' }).data ?? undefined;
}

export function UserValue({ field, id }: { field: Field; id: string }) {
  const name = useUserName(field, id);
  return name === undefined ? <span className="muted">{id}</span> : <bdi title={id}>{name}</bdi>;
}
