import { useQuery } from '@tanstack/react-query';
import type { FormField } from '../forms/Form';
import { choicesInput } from '../forms/inputs';
import { useSession } from '../session/session';

export function useRoles() {
  const { client } = useSession();
  return useQuery({ queryKey: ['roles'], queryFn: ({ signal }) => client.admin.roles.list({ signal }) });
}

/** A form field that chooses among the workspace's roles. */
export function useRolesField(): FormField<'roles'> {
  return { name: 'roles', label: 'Roles', input: choicesInput(useRoles().data?.map((role) => role.name) ?? []) };
}
