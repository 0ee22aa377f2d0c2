import { codeInput, dateInput, growingInput, selectInput, textInput, type Input } from '../forms/inputs';
import type { Field } from '../model/field';
import { FileInput } from './FileInput';
import { RefPicker } from './RefPicker';

const NONE = ['', '–'] as const;

/** The input that suits an attribute's type. */
export function inputFor(field: Field): Input {
  switch (field.type) {
    case 'ref':
      return (props) => <RefPicker {...props} field={field} />;
    case 'blob':
      return (props) => <FileInput {...props} />;
    case 'select':
      return selectInput([NONE, ...(field.options ?? [])]);
    case 'boolean':
      return selectInput([NONE, ['true', 'Yes'], ['false', 'No']]);
    case 'date':
      return dateInput;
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
