import { useState } from 'react';
import { usePause } from './pause';

/** Searches once typing has paused, or on Enter. */
export function SearchBox({ label, value, onSearch }: { label: string; value: string; onSearch: (text: string) => void }) {
  const [typed, setTyped] = useState<string>();

  function search() {
    if (typed !== undefined) {
      onSearch(typed);
      setTyped(undefined);
    }
  }

  usePause(typed, search);
  return (
    <input
      type="search"
      className="search"
      aria-label={label}
      placeholder={label}
      value={typed ?? value}
      onChange={(event) => setTyped(event.target.value)}
      onKeyDown={(event) => event.key === 'Enter' && search()}
    />
  );
}
