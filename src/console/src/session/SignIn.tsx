import type { SignInMethods } from '@relate-functions/client';
import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { Form, type FormField } from '../forms/Form';
import { InputError } from '../forms/issues';
import { textInput } from '../forms/inputs';
import icon from '../icon.svg';
import { ErrorNotice, Notice } from '../ui/Notice';
import { DEFAULT_WORKSPACE, openWorkspace, workspace, workspaceRoot } from './addresses';
import type { Connection } from './connection';
import { storeCredential } from './credentials';

interface Props {
  connection: Connection;
  methods: SignInMethods;
  /** Why the server refused the stored credential, if it did. */
  refusal: Error | null;
}

const WORKSPACE: FormField<'workspace'> = { name: 'workspace', label: 'Workspace', initial: workspace };
const EMAIL: FormField<'email'> = { name: 'email', label: 'Email', input: textInput({ autoComplete: 'username' }) };
const PASSWORD: FormField<'password'> = {
  name: 'password',
  label: 'Password',
  input: textInput({ type: 'password', autoComplete: 'current-password' }),
};
const KEY: FormField<'key'> = {
  name: 'key',
  label: 'API key',
  hint: 'Make one with: relate keys create --role admin',
  input: textInput({ type: 'password' }),
};

export function SignIn({ connection, methods: { open, anonymous, methods }, refusal }: Props) {
  const [way, setWay] = useState<'password' | 'key' | 'reset' | 'sent'>(methods.password ? 'password' : 'key');
  const entra = useMutation({ mutationFn: () => connection.signInWithEntra() });

  async function enter(typed: string, signIn: (name: string) => unknown) {
    const name = nameOf(typed);
    await signIn(name);
    if (name === workspace) {
      location.reload();
    } else {
      openWorkspace(name);
    }
  }

  const enterAnonymously = () => enter(workspace, () => storeCredential({ kind: 'anonymous' }));
  return (
    <main className="sign-in card stack">
      <title>Sign in · Relate</title>
      <img src={icon} alt="" width={36} height={36} />
      <h1>{open ? 'This workspace cannot be opened' : 'Sign in to Relate'}</h1>
      <ErrorNotice error={entra.error ?? refusal} />
      {open && <a href={workspaceRoot(DEFAULT_WORKSPACE)}>Open the default workspace</a>}
      {!open && way === 'key' && (
        <Form
          fields={[WORKSPACE, KEY]}
          action="Sign in"
          onSubmit={(typed) => enter(typed.workspace, (name) => connection.signInWithKey(name, keyOf(typed.key)))}
        />
      )}
      {way === 'sent' && <Notice>If that address has an account, a link to choose a new password is on its way.</Notice>}
      {!open && (way === 'password' || way === 'sent') && (
        <Form
          fields={[WORKSPACE, EMAIL, PASSWORD]}
          action="Sign in"
          onSubmit={(typed) => enter(typed.workspace, (name) => connection.signInWithPassword(name, typed.email, typed.password))}
        />
      )}
      {way === 'reset' && (
        <Form
          fields={[WORKSPACE, EMAIL]}
          action="Send a reset link"
          onSubmit={(typed) => connection.requestPasswordReset(nameOf(typed.workspace), typed.email).then(() => setWay('sent'))}
          onCancel={() => setWay('password')}
        />
      )}
      {!open && (
        <div className="other-ways">
          {methods.entra && <button onClick={() => entra.mutate()}>Sign in with Microsoft Entra</button>}
          {way !== 'key' && <button onClick={() => setWay('key')}>Use an API key</button>}
          {way === 'key' && methods.password && <button onClick={() => setWay('password')}>Use an account</button>}
          {anonymous && <button onClick={() => void enterAnonymously()}>Continue without signing in</button>}
          {way === 'password' && (
            <button className="quiet" onClick={() => setWay('reset')}>
              Forgot your password?
            </button>
          )}
        </div>
      )}
    </main>
  );
}

function nameOf(typed: string): string {
  return headerText(typed.trim() || DEFAULT_WORKSPACE, 'workspace', 'A workspace is named with a-z, 0-9 and -.');
}

function keyOf(typed: string): string {
  return headerText(typed.trim(), 'key', 'Paste the whole API key, with nothing around it.');
}

/** Checks text that goes into a header. `fetch` would throw on other characters, with a message that helps nobody. */
function headerText(text: string, path: string, message: string): string {
  if (!/^[!-~]+$/.test(text)) {
    throw new InputError([{ path, message }]);
  }
  return text;
}
