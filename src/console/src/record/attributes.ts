import type { AnyRecord, Attributes } from '@relate-functions/client';
import type { FormField } from '../forms/Form';
import { InputError, issuesOf, type Issue } from '../forms/issues';
import { valueIn, type Field } from '../model/field';
import type { ObjectModel } from '../model/object-model';
import { inputFor } from '../values/input-for';
import { fromText, toText } from '../values/text';

/** A form field for each attribute that the caller may write, filled from the record. */
export function formFields(object: ObjectModel, record: Partial<AnyRecord>): FormField[] {
  return object.attributes
    .filter((field) => field.isWritable)
    .map((field) => ({
      name: field.name,
      label: field.label,
      initial: toText(field, valueIn(record, field.name)),
      isRequired: field.required && field.default === undefined,
      hint: hintOf(field, record.id === undefined),
      input: inputFor(field),
    }));
}

/** The attributes whose text differs from the record's. What was not touched is not sent, so it cannot be altered. */
export function changesIn(object: ObjectModel, texts: Record<string, string>, record: Partial<AnyRecord>): Attributes {
  const changes: Attributes = {};
  const issues: Issue[] = [];
  for (const field of object.attributes.filter(({ isWritable }) => isWritable)) {
    const before = toText(field, valueIn(record, field.name));
    const text = withLineEndsOf(before, texts[field.name] ?? '');
    try {
      if (text !== before) {
        changes[field.name] = fromText(field, text);
      }
    } catch (error) {
      issues.push(...issuesOf(error));
    }
  }
  if (issues.length > 0) {
    throw new InputError(issues);
  }
  return changes;
}

/** A text area turns every CRLF into LF at the first keystroke. Text that had only CRLF gets it back. */
function withLineEndsOf(before: string, text: string): string {
  return before.includes('\r\n') && !/(^|[^\r])\n/.test(before) ? text.replace(/\r?\n/g, '\r\n') : text;
}

function hintOf(field: Field, isNew: boolean): string | undefined {
  if (isNew) {
    const value = field.type === 'user' && field.default === '$caller.id' ? 'you' : field.default;
    return value === undefined ? undefined : `Left empty, it is ${toText(field, value)}.`;
  }
  return field.isReadable ? undefined : 'Its value is hidden. Leave this empty to keep it.';
}
