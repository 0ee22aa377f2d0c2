/** A value that changes. The two functions are what React's `useSyncExternalStore` takes, and need no binding. */
export interface Live<T> {
  /** Returns the function that unsubscribes. */
  readonly subscribe: (listener: () => void) => () => void;
  /** The same object for as long as the value is the same. */
  readonly getSnapshot: () => T;
}

/** Counts changes to something, and tells listeners of each. */
export class Notifier {
  readonly #listeners = new Set<() => void>();
  #count = 0;

  subscribe(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  notify(): void {
    this.#count++;
    [...this.#listeners].forEach(callSafely);
  }

  /** Remembers what `compute` gives until the next change. */
  memo<T>(compute: (previous?: T) => T): () => T {
    let known: { count: number; value: T } | undefined;
    return () => {
      if (known?.count !== this.#count) {
        known = { count: this.#count, value: compute(known?.value) };
      }
      return known.value;
    };
  }

  /** A value that is computed when it is read, and whose subscribers hear only of changes that alter it. */
  live<T>(compute: () => T, same: (left: T, right: T) => boolean): Live<T> {
    const getSnapshot = this.memo<T>((previous) => {
      const value = compute();
      return previous !== undefined && same(previous, value) ? previous : value;
    });
    const subscribe = (listener: () => void) => {
      let seen = getSnapshot();
      return this.subscribe(() => {
        if (seen !== getSnapshot()) {
          seen = getSnapshot();
          listener();
        }
      });
    };
    return { subscribe, getSnapshot };
  }
}

/** A fault in the application's listener is its own, and must not stop sync or the other listeners. */
export function callSafely(listener: () => void): void {
  try {
    listener();
  } catch (error) {
    console.error(error);
  }
}
