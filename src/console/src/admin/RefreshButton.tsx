import { refresh } from '../model/queries';

/** For what happens in the background, which the change feed does not tell of. */
export function RefreshButton() {
  return <button onClick={refresh}>Refresh</button>;
}
