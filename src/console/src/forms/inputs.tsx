import type { AriaAttributes, InputHTMLAttributes, KeyboardEvent, ReactNode } from 'react';
import { Options, spelledOut, type Option } from '../ui/Select';

export interface InputProps {
  label: string;
  value: string;
  onChange: (value: string) => void;
  /** For the element that the label names, and that takes the focus when the value is refused. */
  element: AriaAttributes & { id: string; ref: (element: HTMLElement | null) => void };
}

export type Input = (props: InputProps) => ReactNode;

export function textInput(attributes: InputHTMLAttributes<HTMLInputElement> = {}): Input {
  return ({ value, onChange, element }) => (
    <input autoComplete="off" {...attributes} {...element} value={value} onChange={(event) => onChange(event.target.value)} />
  );
}

/** One line that grows, since a plain input would drop the line breaks of stored text. Shift+Enter adds one. */
export const growingInput: Input = ({ value, onChange, element }) => {
  function submitOnEnter(event: KeyboardEvent<HTMLTextAreaElement>) {
    if (event.key === 'Enter' && !event.shiftKey && !event.nativeEvent.isComposing && !value.includes('\n')) {
      event.preventDefault();
      event.currentTarget.form?.requestSubmit();
    }
  }
  return (
    <textarea {...element} rows={1} value={value} onKeyDown={submitOnEnter} onChange={(event) => onChange(event.target.value)} />
  );
};

export const codeInput: Input = ({ value, onChange, element }) => (
  <textarea {...element} className="code" spellCheck={false} value={value} onChange={(event) => onChange(event.target.value)} />
);

/** A date typed as text, with a calendar beside it. Picking a day replaces the date and keeps any time that was typed. */
function calendarInput(placeholder: string): Input {
  return (props) => (
    <div className="joined">
      {textInput({ placeholder })(props)}
      <input
        type="date"
        className="calendar"
        aria-label="Calendar"
        value=""
        onChange={(event) => event.target.value && props.onChange(event.target.value + props.value.slice('YYYY-MM-DD'.length))}
      />
    </div>
  );
}

export const dateInput = calendarInput('YYYY-MM-DD hh:mm, in UTC');

export const dayInput = calendarInput('YYYY-MM-DD');

export function selectInput(options: readonly Option[]): Input {
  return ({ value, onChange, element }) => (
    <select {...element} value={value} onChange={(event) => onChange(event.target.value)}>
      <Options options={options} />
    </select>
  );
}

/** A checkbox for each option. The value is the checked options, one on each line, which `lines` splits. */
export function choicesInput(options: readonly Option[]): Input {
  return ({ label, value, onChange, element }) => {
    const chosen = lines(value);
    const toggle = (option: string) =>
      onChange((chosen.includes(option) ? chosen.filter((other) => other !== option) : [...chosen, option]).join('\n'));
    return (
      <div role="group" className="choices" aria-label={label} aria-describedby={element['aria-describedby']}>
        {options.map(spelledOut).map(([option, words]) => (
          <label key={option}>
            <input type="checkbox" checked={chosen.includes(option)} onChange={() => toggle(option)} />
            {words}
          </label>
        ))}
      </div>
    );
  };
}

export function lines(text: string): string[] {
  return text
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);
}
