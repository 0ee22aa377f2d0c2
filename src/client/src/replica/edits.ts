import { Field, valueOf } from '../queries/fields.js';
import { attributesOf, type AttributeDefinition, type Attributes, type Model, type Schema } from '../schema.js';
import { addNumbers, isNumber } from '../values/exact-number.js';

/** The names of the attributes that hold `$inc`, `$add` or `$remove` in place of a value. In JSON those are ordinary keys. */
export function editsIn(schema: Schema<Model>, object: string, attributes: Attributes): string[] {
  return [...attributesOf(schema, object)]
    .filter(([name, definition]) => isEdit(definition, valueOf(attributes, name)))
    .map(([name]) => name);
}

/** Whether a change only edits values, so that it suits any revision of its record. */
export function onlyEdits(schema: Schema<Model>, object: string, attributes: Attributes): boolean {
  const edits = editsIn(schema, object, attributes);
  return edits.length > 0 && edits.length === Object.keys(attributes).length;
}

/**
 * The values that writing `attributes` to `record` gives, as far as the device can tell. Each edit is worked out, and a record
 * that moves to another sequence has no number until the server gives it one.
 */
export function outcomeOf(schema: Schema<Model>, object: string, attributes: Attributes, record: Attributes): Attributes {
  const values = { ...attributes };
  for (const [name, definition] of attributesOf(schema, object)) {
    const written = valueOf(attributes, name);
    const per = typeof definition.sequence === 'object' ? definition.sequence.per : undefined;
    if (isEdit(definition, written)) {
      values[name] = edited(new Field(name, definition), valueOf(record, name), written);
    } else if (per !== undefined && Object.hasOwn(attributes, per) && attributes[per] !== (valueOf(record, per) ?? null)) {
      values[name] = null;
    }
  }
  return values;
}

function isEdit({ type, many }: AttributeDefinition, value: unknown): value is object {
  const operators = many ? ['$add', '$remove'] : type === 'number' ? ['$inc'] : [];
  return typeof value === 'object' && value !== null && operators.some((operator) => operator in value);
}

/** Operators apply in the order written. One that the server will refuse, such as `$inc` by text, changes nothing. */
function edited(field: Field, start: unknown, edit: object): unknown {
  const listed = (values: unknown): unknown[] => (Array.isArray(values) ? values : []);
  return Object.entries(edit).reduce((value, [operator, operand]) => {
    if (!field.isMany) {
      return operator === '$inc' && isNumber(operand) ? addNumbers(isNumber(value) ? value : 0, operand) : value;
    }
    const isRemoved = (held: unknown) => operator === '$remove' && listed(operand).some((item) => field.isSame(held, item));
    return field.spelled([...listed(value).filter((held) => !isRemoved(held)), ...(operator === '$add' ? listed(operand) : [])]);
  }, start);
}
