import { lazy, type ReactNode } from 'react';
import { Redirect, Route, Switch } from 'wouter';
import { DeliveriesPage } from '../admin/DeliveriesPage';
import { adminPages } from '../admin/pages';
import type { ObjectModel } from '../model/object-model';
import { RecordPage } from '../record/RecordPage';
import { useSession } from '../session/session';
import { Empty } from '../ui/Notice';
import { Page } from '../ui/Page';
import { ObjectPage } from './ObjectPage';

const SchemaPage = lazy(() => import('../pictures/SchemaPage'));

const NOT_FOUND = (
  <Page title="Not found">
    <Empty title="There is no such page, or you may not see it" />
  </Page>
);

export function Routes() {
  const session = useSession();
  const of = (name: string, page: (object: ObjectModel) => ReactNode) => {
    const object = session.object(name);
    return object ? page(object) : NOT_FOUND;
  };
  return (
    <Switch>
      <Route path="/">
        <Redirect to={session.objects[0]?.page ?? '/schema'} replace />
      </Route>
      <Route path="/schema">
        <SchemaPage />
      </Route>
      <Route path="/objects/:name/:tab?">
        {({ name, tab }) => of(name, (object) => <ObjectPage object={object} tab={tab} />)}
      </Route>
      <Route path="/records/:name/:id">{({ name, id }) => of(name, (object) => <RecordPage object={object} id={id} />)}</Route>
      {adminPages(session).map(({ path, component }) => (
        <Route key={path} path={path} component={component} />
      ))}
      {session.caller.isAdmin && <Route path="/admin/webhooks/:id">{({ id }) => <DeliveriesPage id={id} />}</Route>}
      <Route>{NOT_FOUND}</Route>
    </Switch>
  );
}
