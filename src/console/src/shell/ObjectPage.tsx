import { lazy, Suspense } from 'react';
import { Link, useLocation } from 'wouter';
import { ImportTab } from '../import/ImportTab';
import type { ObjectModel } from '../model/object-model';
import { CreateButton } from '../record/CreateButton';
import { RecordsTab } from '../table/RecordsTab';
import { Loading } from '../ui/Loaded';
import { Empty } from '../ui/Notice';
import { Page } from '../ui/Page';
import { toSearch, useParameters } from '../ui/parameters';

const ChartTab = lazy(() => import('../pictures/ChartTab'));

export function ObjectPage({ object, tab = '' }: { object: ObjectModel; tab?: string }) {
  const [, navigate] = useLocation();
  const [parameters] = useParameters();
  const shared = toSearch({ filter: parameters.getAll('filter'), search: parameters.getAll('search') });
  const tabs = [
    { name: '', label: 'Records', isOffered: object.can('read'), content: <RecordsTab object={object} /> },
    { name: 'chart', label: 'Chart', isOffered: object.can('read'), content: <ChartTab object={object} /> },
    {
      name: 'import',
      label: 'Import',
      isOffered: object.can('create') || object.can('update'),
      content: <ImportTab object={object} />,
    },
  ].filter(({ isOffered }) => isOffered);

  return (
    <Page
      title={object.title}
      actions={
        <CreateButton object={object} className="primary" onCreated={(id) => object.can('read') && navigate(object.pageOf(id))} />
      }
    >
      <nav className="tabs" aria-label="Views">
        {tabs.map(({ name, label }) => (
          <Link key={name} href={object.page + (name && `/${name}`) + shared} aria-current={name === tab ? 'page' : undefined}>
            {label}
          </Link>
        ))}
      </nav>
      <Suspense fallback={<Loading />}>
        {tabs.find(({ name }) => name === tab)?.content ?? <Empty title="There is nothing here that you may see" />}
      </Suspense>
    </Page>
  );
}
