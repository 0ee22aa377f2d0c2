import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { refresh } from '../model/queries';
import { DialogButton } from '../ui/Dialog';
import { toast } from '../ui/Toasts';
import { Form } from './Form';

interface Props {
  label: string;
  className?: string;
  run: () => Promise<unknown>;
  /** What to say when it has been done. */
  done: string;
}

/** A button that changes something at once. */
export function ActionButton({ label, className = 'quiet', run, done }: Props) {
  const { mutate, isPending } = useMutation({
    mutationFn: run,
    onSuccess: () => toast(done),
    onError: (error) => toast(error.message, 'bad'),
    onSettled: refresh,
  });
  return (
    <button type="button" className={className} aria-disabled={isPending} onClick={() => isPending || mutate()}>
      {label}
    </button>
  );
}

/** A button that asks for confirmation in a dialog before it acts. */
export function ConfirmButton(props: Props & { question: string; children: ReactNode }) {
  const { label, className = 'quiet danger', run, done, question, children } = props;
  return (
    <DialogButton label={label} title={question} className={className}>
      {(close) => (
        <Form fields={[]} action={label} done={done} isDestructive onSubmit={() => run().then(close)} onCancel={close}>
          <p>{children}</p>
        </Form>
      )}
    </DialogButton>
  );
}
