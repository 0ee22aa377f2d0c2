import { Suspense, useEffect, useRef, useState } from 'react';
import { useLocation } from 'wouter';
import icon from '../icon.svg';
import { useSession } from '../session/session';
import { Loading } from '../ui/Loaded';
import { Toasts } from '../ui/Toasts';
import { ErrorBoundary } from './ErrorBoundary';
import { useLiveUpdates } from './live';
import { Routes } from './Routes';
import { Sidebar } from './Sidebar';

const LIVE_WORDS = { connecting: '', live: 'Live', paused: 'Reconnecting…' };

export function Shell() {
  const live = useLiveUpdates(useSession());
  const [location] = useLocation();
  const [isMenuOpen, setMenuOpen] = useState(false);
  const main = useRef<HTMLElement>(null);

  // As after a page load, the keyboard and a screen reader start from the top of what is new.
  useEffect(() => {
    main.current?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, [location]);

  return (
    <div className="shell">
      <header className="brand">
        <button className="skip" onClick={() => main.current?.focus()}>
          Skip to the content
        </button>
        <img src={icon} alt="" width={22} height={22} />
        <strong>Relate</strong>
        <span className={`live ${live}`} role="status">
          {LIVE_WORDS[live]}
        </span>
        <button className="menu" aria-expanded={isMenuOpen} aria-controls="sidebar" onClick={() => setMenuOpen(!isMenuOpen)}>
          Menu
        </button>
      </header>
      <Sidebar isOpen={isMenuOpen} onLeave={() => setMenuOpen(false)} />
      <main ref={main} tabIndex={-1} className="stack">
        <ErrorBoundary key={location}>
          <Suspense fallback={<Loading />}>
            <Routes />
          </Suspense>
        </ErrorBoundary>
        <Toasts />
      </main>
    </div>
  );
}
