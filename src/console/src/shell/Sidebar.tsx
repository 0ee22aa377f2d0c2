import { useState } from 'react';
import { Link, useLocation } from 'wouter';
import { adminPages } from '../admin/pages';
import { Form } from '../forms/Form';
import { openWorkspace, workspace } from '../session/addresses';
import { workspacesWithCredentials } from '../session/credentials';
import { useSession } from '../session/session';
import { Dialog } from '../ui/Dialog';
import { Options } from '../ui/Select';

export function Sidebar({ isOpen, onLeave }: { isOpen: boolean; onLeave: () => void }) {
  const session = useSession();
  const { caller, methods, connection } = session;
  const [location] = useLocation();
  const place = `${location.replace(/^\/records/, '/objects')}/`;
  const link = (path: string, label: string) => (
    <Link key={path} href={path} aria-current={place.startsWith(`${path}/`) ? 'page' : undefined} onClick={onLeave}>
      {label}
    </Link>
  );
  return (
    <aside id="sidebar" className={isOpen ? 'sidebar open' : 'sidebar'}>
      <WorkspaceSwitcher />
      <nav aria-label="Main">
        {link('/schema', 'Schema')}
        {session.objects.length > 0 && <p>Objects</p>}
        {session.objects.map((object) => link(object.page, object.title))}
        {caller.isAdmin && <p>Administration</p>}
        {adminPages(session).map(({ path, label }) => link(path, label))}
      </nav>
      <div className="account">
        <div>
          <strong>
            {methods.open ? 'Open access' : (caller.name ?? caller.email ?? (caller.kind === 'key' ? 'API key' : caller.id))}
          </strong>
          <p className="muted">{methods.open ? 'Everyone is an admin' : caller.roles.join(', ') || 'No roles'}</p>
        </div>
        {!methods.open && (
          <button className="quiet" onClick={() => void connection.signOut()}>
            {caller.kind === 'anonymous' ? 'Sign in' : 'Sign out'}
          </button>
        )}
      </div>
    </aside>
  );
}

function WorkspaceSwitcher() {
  const { caller, methods } = useSession();
  const [isAsking, setAsking] = useState(false);
  const names = new Set([...caller.workspaces, ...workspacesWithCredentials()]);
  const close = () => setAsking(false);
  return (
    <>
      <select
        aria-label="Workspace"
        value={workspace}
        onChange={({ target: { value } }) => (value === '' ? setAsking(true) : openWorkspace(value))}
      >
        <Options options={[...names]} />
        {!methods.open && <option value="">Another workspace…</option>}
      </select>
      {isAsking && (
        <Dialog title="Open another workspace" onClose={close}>
          <Form
            fields={[{ name: 'name', label: 'Name' }]}
            action="Open"
            onSubmit={({ name }) => openWorkspace(name.trim())}
            onCancel={close}
          />
        </Dialog>
      )}
    </>
  );
}
