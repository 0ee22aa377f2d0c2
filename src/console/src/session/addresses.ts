export const DEFAULT_WORKSPACE = 'default';

/** Such as `/api/console`. It comes from the page's `<base>`, since `api.prefix` and a host's path base can change it. */
export const consoleRoot = new URL(document.baseURI).pathname.replace(/\/$/, '');

export const apiRoot = consoleRoot.replace(/\/console$/, '');

const named = location.pathname.slice(consoleRoot.length).split('/')[1];

/** Fixed for the life of the page, so that nothing read in one workspace is ever shown in another. */
export const workspace = named || DEFAULT_WORKSPACE;

export function workspaceRoot(name: string): string {
  return `${consoleRoot}/${name}`;
}

/** Puts the default workspace into an address that names none. The fragment may hold Entra's answer. */
export function settleAddress(): void {
  if (!named) {
    history.replaceState(null, '', workspaceRoot(workspace) + location.search + location.hash);
  }
}

export function openWorkspace(name: string): void {
  location.assign(workspaceRoot(encodeURIComponent(name)));
}
