import { codeInput, dateInput, dayInput, growingInput, selectInput, textInput, type Input } from '../forms/inputs';
import type { Field } from '../model/field';
import { FileInput } from './FileInput';
import { ManyInput } from './ManyInput';
import { RefPicker } from './RefPicker';
import { UserPicker } from './UserPicker';

const NONE = ['', '–'] as const;

/** The input that suits an attribute's type. */
export function inputFor(field: Field): Input {
  return field.many ? (props) => <ManyInput {...props} input={inputForOne(field)} /> : inputForOne(field);
}

/** The input for a field's value, or for one of its many. */
export function inputForOne(field: Field): Input {
  switch (field.type) {
    case 'ref':
      return (props) => <RefPicker {...props} field={field} />;
    case 'blob':
      return (props) => <FileInput {...props} />;
    case 'file':
      return (props) => <FileInput {...props} keepsName />;
    case 'user':
      return (props) => <UserPicker {...props} field={field} />;
    case 'select':
      return selectInput([NONE, ...(field.options ?? [])]);
    case 'boolean':
      return selectInput([NONE, ['true', 'Yes'], ['false', 'No']]);
    case 'date':
      return dateInput;
    case 'day':
      return dayInput;
    case 'json':
      return codeInput;
    // A number input would round, and the decimal keypad of some phones has no minus sign.
    case 'number':
      return textInput();
    case 'email':
    case 'url':
      return textInput({ inputMode: field.type });
    default:
      return growingInput;
  }
}
