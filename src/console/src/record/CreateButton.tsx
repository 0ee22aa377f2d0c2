import type { Attributes } from '@relate-functions/client';
import { FormButton } from '../forms/FormButton';
import type { ObjectModel } from '../model/object-model';
import { changesIn, formFields } from './attributes';

interface Props {
  object: ObjectModel;
  className?: string;
  /** What the form starts with. */
  preset?: Attributes;
  onCreated?: (id: string) => void;
}

export function CreateButton({ object, className, preset = {}, onCreated }: Props) {
  async function create(texts: Record<string, string>) {
    const record = await object.records.create(changesIn(object, texts, {}));
    onCreated?.(record.id);
  }

  return (
    object.can('create') && (
      <FormButton
        label={`New ${object.noun}`}
        className={className}
        fields={formFields(object, preset)}
        action="Create"
        done={`The ${object.noun} has been created.`}
        onSubmit={create}
      />
    )
  );
}
