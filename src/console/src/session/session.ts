import type { Caller, RelateClient, SignInMethods } from '@relate-functions/client';
import { createContext, useContext } from 'react';
import { ObjectModel } from '../model/object-model';
import type { Connection } from './connection';

/** A caller who has been let in, and the objects as they may use them. */
export class Session {
  readonly client: RelateClient;
  readonly objects: ObjectModel[];

  constructor(
    readonly connection: Connection,
    readonly methods: SignInMethods,
    readonly caller: Caller,
  ) {
    this.client = connection.client({ schema: caller.schema });
    this.objects = Object.keys(this.offers('records') ? caller.objects : {})
      .map((name) => new ObjectModel(name, caller, (scope) => connection.client({ schema: caller.schema, scope })))
      .filter((object) => object.can('read') || object.can('create'))
      .sort((left, right) => left.title.localeCompare(right.title));
  }

  object(name: string | undefined): ObjectModel | undefined {
    return this.objects.find((object) => object.name === name);
  }

  /** Whether the schema has a group of routes turned on. */
  offers(group: 'records' | 'relationships' | 'activities' | 'lists' | 'migrate'): boolean {
    return this.caller.routes.includes(group);
  }
}

export const SessionContext = createContext<Session | undefined>(undefined);

export function useSession(): Session {
  const session = useContext(SessionContext);
  if (session === undefined) {
    throw new Error('This component belongs inside SessionGate.');
  }
  return session;
}
