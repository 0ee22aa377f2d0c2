import { useState, type ReactNode } from 'react';
import { Form, type FormField } from '../forms/Form';
import { refresh } from '../model/queries';
import { DialogButton } from '../ui/Dialog';
import { Notice } from '../ui/Notice';

interface Props<N extends string> {
  label: string;
  className?: string;
  fields: FormField<N>[];
  action?: string;
  /** What the secret is called. */
  secret: string;
  /** Gives the secret, if what was made has one. */
  create: (values: Record<N, string>) => Promise<string | undefined>;
  children?: ReactNode;
}

/** Makes something whose secret the server tells only once, and keeps that on the screen until it is dismissed. */
export function SecretButton<N extends string>({ label, className = 'primary', ...props }: Props<N>) {
  return (
    <DialogButton label={label} className={className}>
      {(close) => <Steps {...props} onClose={close} />}
    </DialogButton>
  );
}

function Steps<N extends string>({
  secret,
  create,
  action = 'Create',
  onClose,
  ...form
}: Omit<Props<N>, 'label'> & { onClose: () => void }) {
  const [told, setTold] = useState<string>();
  const [copying, setCopying] = useState('Copy');

  async function submit(values: Record<N, string>) {
    const made = await create(values);
    refresh();
    return made === undefined ? onClose() : setTold(made);
  }

  function copy(text: string) {
    // There is no clipboard on a page that came over plain HTTP.
    (navigator.clipboard?.writeText(text) ?? Promise.reject(new Error())).then(
      () => setCopying('Copied'),
      () => setCopying('Copy it by hand'),
    );
  }

  return told === undefined ? (
    <Form {...form} action={action} onSubmit={submit} onCancel={onClose} />
  ) : (
    <>
      <Notice tone="warning">Copy the {secret.toLowerCase()} now. It will not be shown again.</Notice>
      <input className="code" aria-label={secret} readOnly autoFocus value={told} onFocus={(event) => event.target.select()} />
      <div className="buttons">
        <button onClick={() => copy(told)}>{copying}</button>
        <button className="primary" onClick={onClose}>
          Done
        </button>
      </div>
    </>
  );
}
