import type { ReactNode } from 'react';
import { DialogButton } from '../ui/Dialog';
import { Form, type FormField, type Submit } from './Form';

interface Props<N extends string> {
  label: string;
  title?: string;
  className?: string;
  fields: FormField<N>[];
  action?: string;
  done?: string;
  isDestructive?: boolean;
  onSubmit: Submit<N>;
  children?: ReactNode;
}

/** A button that opens a form, which closes once the server has accepted it. */
export function FormButton<N extends string>({ label, title, className, action = 'Save', onSubmit, ...form }: Props<N>) {
  return (
    <DialogButton label={label} title={title} className={className}>
      {(close) => (
        <Form
          {...form}
          action={action}
          onSubmit={(values, opened) => Promise.resolve(onSubmit(values, opened)).then(close)}
          onCancel={close}
        />
      )}
    </DialogButton>
  );
}
