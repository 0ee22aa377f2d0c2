import { useLayoutEffect, useRef, useState } from 'react';
import type { Input, InputProps } from '../forms/inputs';
import { joinTexts, splitTexts } from './text';

/** A row for each value of an attribute that has many, each with the input of its type. A row left empty is not saved. */
export function ManyInput({ input, label, value, onChange, element }: InputProps & { input: Input }) {
  const texts = value === '' ? [''] : splitTexts(value);
  // A row keeps its key when those above it are removed, since it may have a search or an upload under way.
  const [keys, setKeys] = useState(() => texts.map((_, index) => index));
  const lastKey = useRef(keys.length);
  const added = useRef<number>(undefined);
  const change = (changed: string[]) => onChange(changed.join('') === '' && changed.length < 2 ? '' : joinTexts(changed));

  useLayoutEffect(() => {
    document.getElementById(`${element.id}-${added.current}`)?.focus();
    added.current = undefined;
  }, [element.id, texts.length]);

  function add() {
    added.current = ++lastKey.current;
    setKeys([...keys, added.current]);
    change([...texts, '']);
  }

  function remove(index: number) {
    setKeys(keys.length > 1 ? keys.toSpliced(index, 1) : [++lastKey.current]);
    change(texts.toSpliced(index, 1));
  }

  return (
    <div className="many">
      {texts.map((text, index) => {
        const name = `${label} ${index + 1}`;
        const own = index === 0 ? element : { id: `${element.id}-${keys[index]}`, 'aria-label': name, ref: () => {} };
        return (
          <div key={keys[index]} className="joined">
            <div className="field">
              {input({ label: name, value: text, onChange: (typed) => change(texts.with(index, typed)), element: own })}
            </div>
            <button type="button" className="quiet" aria-label={`Remove ${name}`} onClick={() => remove(index)}>
              ×
            </button>
          </div>
        );
      })}
      <button type="button" className="link" aria-label={`Add another to ${label}`} onClick={add}>
        Add another
      </button>
    </div>
  );
}
