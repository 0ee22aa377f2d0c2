import { useId } from 'react';

/** A value that is its own label, or a value and its label. */
export type Option = string | readonly [value: string, label: string];

interface Props {
  label: string;
  value: string;
  options: readonly Option[];
  onChange: (value: string) => void;
}

/** A labelled choice that takes effect at once, outside any form. */
export function Select({ label, value, options, onChange }: Props) {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <select id={id} value={value} onChange={(event) => onChange(event.target.value)}>
        <Options options={options} />
      </select>
    </div>
  );
}

export function Options({ options }: { options: readonly Option[] }) {
  return options.map(spelledOut).map(([value, label]) => (
    <option key={value} value={value}>
      {label}
    </option>
  ));
}

export function spelledOut(option: Option): readonly [value: string, label: string] {
  return typeof option === 'string' ? [option, option] : option;
}
