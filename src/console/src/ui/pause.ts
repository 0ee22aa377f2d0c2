import { useEffect, useEffectEvent } from 'react';

const PAUSE_MILLISECONDS = 300;

/** Calls back once the value has stopped changing. */
export function usePause(value: unknown, onPause: () => void): void {
  const paused = useEffectEvent(onPause);
  useEffect(() => {
    const timer = setTimeout(() => paused(), PAUSE_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [value]);
}
