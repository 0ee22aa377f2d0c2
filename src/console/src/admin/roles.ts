import type { Json } from '@relate-functions/client';
import { useQuery } from '@tanstack/react-query';
import type { FormField } from '../forms/Form';
import { choicesInput } from '../forms/inputs';
import { useSession } from '../session/session';

export interface Role {
  name: string;
  source: 'schema' | 'workspace';
  permissions?: (string | { allow: string; where?: Json })[];
  hidden?: string[];
  description?: string;
  /** Why it no longer fits the schema. */
  fault?: string;
}

export function useRoles() {
  const { client } = useSession();
  return useQuery({ queryKey: ['roles'], queryFn: ({ signal }) => client.request<Role[]>('GET', '/admin/roles', { signal }) });
}

/** A form field that chooses among the workspace's roles. */
export function useRolesField(): FormField<'roles'> {
  return { name: 'roles', label: 'Roles', input: choicesInput(useRoles().data?.map((role) => role.name) ?? []) };
}
