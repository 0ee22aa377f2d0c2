import { useSyncExternalStore } from 'react';

interface Toast {
  text: string;
  tone: 'good' | 'bad';
}

const SHOWN_MILLISECONDS = 4000;

const changes = new EventTarget();
let current: Toast | undefined;

/** Says how an action ended. A failure stays until it is dismissed. */
export function toast(text: string, tone: Toast['tone'] = 'good'): void {
  const shown = { text, tone };
  show(shown);
  if (tone === 'good') {
    setTimeout(() => current === shown && show(undefined), SHOWN_MILLISECONDS);
  }
}

export function Toasts() {
  const shown = useSyncExternalStore(subscribe, () => current);
  return (
    <div className="toasts" aria-live="polite">
      {shown && (
        <div className={`notice ${shown.tone}`}>
          <p>{shown.text}</p>
          {shown.tone === 'bad' && <button onClick={() => show(undefined)}>Dismiss</button>}
        </div>
      )}
    </div>
  );
}

function show(next: Toast | undefined): void {
  current = next;
  changes.dispatchEvent(new Event('change'));
}

function subscribe(listener: () => void): () => void {
  changes.addEventListener('change', listener);
  return () => changes.removeEventListener('change', listener);
}
