import { useId, useState, type ReactNode } from 'react';
import { useController, useForm, type Control } from 'react-hook-form';
import { refresh } from '../model/queries';
import { ErrorNotice } from '../ui/Notice';
import { toast } from '../ui/Toasts';
import { textInput, type Input } from './inputs';
import { concerns, issuesOf } from './issues';

export interface FormField<N extends string = string> {
  /** As the server names it in its issues. */
  name: N;
  label: string;
  initial?: string;
  hint?: string;
  isRequired?: boolean;
  input?: Input;
}

/** `opened` is what the fields held when the form opened, however the data behind them has changed since. */
export type Submit<N extends string> = (values: Record<N, string>, opened: Record<N, string>) => unknown;

interface Props<N extends string> {
  fields: FormField<N>[];
  /** The label of the button that submits. */
  action: string;
  /** For a form that changes something on the server: what to say when it has. */
  done?: string;
  cancel?: string;
  isDestructive?: boolean;
  onSubmit: Submit<N>;
  onCancel?: () => void;
  /** Goes above the fields, and `footer` below them. */
  children?: ReactNode;
  footer?: ReactNode;
}

type Texts = Record<string, string>;

/** A field's name in React Hook Form. The prefix is needed since it reserves names, such as `root`, that a schema may use. */
const keyOf = (field: FormField) => `_${field.name}`;

/** Every value is text until it is submitted, so nothing is rounded on the way. Refusals show beside their fields. */
export function Form<N extends string>(props: Props<N>) {
  const { fields, action, done, cancel = 'Cancel', isDestructive, onSubmit, onCancel, children, footer } = props;
  const { control, handleSubmit, setError, formState } = useForm<Texts>();
  const [failure, setFailure] = useState<Error>();
  const byName = (textOf: (field: FormField) => string | undefined) =>
    Object.fromEntries(fields.map((field) => [field.name, textOf(field) ?? ''])) as Record<N, string>;
  const [opened] = useState(() => byName((field) => field.initial));

  async function submit(texts: Texts) {
    setFailure(undefined);
    try {
      const values = byName((field) => texts[keyOf(field)]);
      await onSubmit(values, opened);
      if (done !== undefined) {
        toast(done);
        refresh();
      }
    } catch (error) {
      show(error as Error);
    }
  }

  function show(error: Error) {
    const issues = issuesOf(error);
    const faulty = fields.filter((field) => issues.some((issue) => concerns(issue, field.name)));
    faulty.forEach((field, index) => {
      const messages = issues.filter((issue) => concerns(issue, field.name)).map((issue) => issue.message);
      setError(keyOf(field), { message: messages.join(' ') }, { shouldFocus: index === 0 });
    });
    if (faulty.length === 0 || issues.some((issue) => !faulty.some((field) => concerns(issue, field.name)))) {
      setFailure(error);
    }
  }

  const { isSubmitting } = formState;
  return (
    <form className="stack" onSubmit={(event) => (isSubmitting ? event.preventDefault() : void handleSubmit(submit)(event))}>
      {children}
      {fields.map((field) => (
        <FieldRow key={field.name} field={field} control={control} />
      ))}
      {(footer ?? failure) && (
        <div className="stack" ref={reveal}>
          {footer}
          <ErrorNotice error={failure} />
        </div>
      )}
      <div className="buttons">
        {onCancel && (
          <button type="button" onClick={onCancel}>
            {cancel}
          </button>
        )}
        <button className={isDestructive ? 'primary danger' : 'primary'} aria-disabled={isSubmitting}>
          {action}
        </button>
      </div>
    </form>
  );
}

function reveal(element: HTMLElement | null): void {
  element?.scrollIntoView({ block: 'center' });
}

function FieldRow({ field, control }: { field: FormField; control: Control<Texts> }) {
  const { label, hint, isRequired, initial = '', input = textInput() } = field;
  const id = useId();
  const { field: state, fieldState } = useController({ name: keyOf(field), control, defaultValue: initial });
  const note = fieldState.error?.message ?? hint;
  const element = {
    id,
    ref: state.ref,
    'aria-required': isRequired,
    'aria-invalid': fieldState.invalid,
    'aria-describedby': note && `${id}-note`,
  };
  return (
    <div className="field">
      <div>
        <label htmlFor={id}>{label}</label>
        {isRequired && (
          <span className="muted" aria-hidden="true">
            {' '}
            *
          </span>
        )}
      </div>
      {input({ label, value: state.value, onChange: state.onChange, element })}
      {note && (
        <p id={`${id}-note`} className={fieldState.invalid ? 'fault' : 'muted'}>
          {note}
        </p>
      )}
    </div>
  );
}
