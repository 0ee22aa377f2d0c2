import { RelateError, type SignInMethods } from '@relate-functions/client';
import { useQuery } from '@tanstack/react-query';
import { useMemo, type ReactNode } from 'react';
import { CALLER } from '../model/queries';
import { Loaded, Loading } from '../ui/Loaded';
import { Connection, readMethods } from './connection';
import { Session, SessionContext } from './session';
import { SignIn } from './SignIn';

/** Shows its children to a caller whom the server accepts, and the way to sign in to anyone else. */
export function SessionGate({ children }: { children: ReactNode }) {
  const methods = useQuery({ queryKey: ['methods'], queryFn: readMethods, staleTime: Infinity });
  return <Loaded query={methods}>{(found) => <CallerGate methods={found}>{children}</CallerGate>}</Loaded>;
}

function CallerGate({ methods, children }: { methods: SignInMethods; children: ReactNode }) {
  const connection = useMemo(() => new Connection(methods), [methods]);
  const { data: caller, error, isPending } = useQuery({ queryKey: CALLER, queryFn: () => connection.readCaller() });
  const session = useMemo(() => caller && new Session(connection, methods, caller), [connection, methods, caller]);
  const isRefused = error instanceof RelateError && [401, 403, 404].includes(error.status);

  if (isPending) {
    return <Loading />;
  }
  if (!session || isRefused) {
    return <SignIn connection={connection} methods={methods} refusal={error} />;
  }
  return <SessionContext value={session}>{children}</SessionContext>;
}
