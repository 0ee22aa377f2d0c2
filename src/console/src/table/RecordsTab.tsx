import type { AnyRecord, Page } from '@relate-functions/client';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { FormButton } from '../forms/FormButton';
import { choicesInput, lines } from '../forms/inputs';
import type { ObjectModel } from '../model/object-model';
import { Loaded } from '../ui/Loaded';
import { Empty } from '../ui/Notice';
import { useParameters } from '../ui/parameters';
import { ExportButton } from './ExportButton';
import { Filters } from './Filters';
import { ListMenu } from './ListMenu';
import { Pager } from './Pager';
import { RecordTable } from './RecordTable';
import { ScanNotice } from './ScanNotice';
import { useView, type View } from './view';

const PAGE_SIZE = 50;

export function RecordsTab({ object }: { object: ObjectModel }) {
  const view = useView(object);
  const { list, cursor = '', query } = view;
  const page = useQuery({
    queryKey: ['records', object.name, 'page', list, query, cursor],
    queryFn: ({ signal }): Promise<Page<AnyRecord>> => {
      const wanted = { ...query, cursor, limit: PAGE_SIZE };
      return list ? object.client.lists.items(list, wanted, { signal }) : object.records.page(wanted, { signal });
    },
    placeholderData: keepPreviousData,
  });

  return (
    <>
      <div className="toolbar">
        <Filters object={object} view={view} />
        <div className="row">
          <ListMenu object={object} view={view} />
          <ColumnsButton object={object} view={view} />
          <ExportButton object={object} view={view} />
        </div>
      </div>
      {!list && <ScanNotice object={object} query={query} explain={(options) => object.records.explain(query, options)} />}
      <Loaded query={page}>
        {(found) => (
          <>
            {found.records.length === 0 ? (
              <Nothing object={object} view={view} />
            ) : (
              <RecordTable
                object={object}
                fields={object.fields.filter((field) => !view.hidden.includes(field.name))}
                records={found.records}
                isBusy={page.isPlaceholderData}
                sorting={query.orderBy ? [{ id: query.orderBy, desc: query.order === 'desc' }] : []}
                onSort={([first]) => view.change({ sort: first && (first.desc ? `-${first.id}` : first.id) })}
              />
            )}
            <Pager object={object} view={view} page={page.isPlaceholderData ? undefined : found} />
          </>
        )}
      </Loaded>
    </>
  );
}

function Nothing({ object, view }: { object: ObjectModel; view: View }) {
  const records = object.title.toLowerCase();
  return view.isNarrowed || view.list || view.cursor ? (
    <Empty title={`No ${records} match`}>
      <button onClick={() => view.change({ filter: [], search: '', list: '' })}>Show all {records}</button>
    </Empty>
  ) : (
    <Empty title={`No ${records} yet`}>{object.can('create') && <p>Add the first one, or import a file.</p>}</Empty>
  );
}

function ColumnsButton({ object, view }: { object: ObjectModel; view: View }) {
  const [, change] = useParameters();
  const names = object.fields.map((field) => field.name);
  const initial = names.filter((name) => !view.hidden.includes(name)).join('\n');
  const input = choicesInput(object.fields.map((field) => [field.name, field.label]));
  const show = (shown: string[]) => change({ hide: names.filter((name) => !shown.includes(name)) }, { state: history.state });
  return (
    <FormButton
      label="Columns"
      action="Apply"
      fields={[{ name: 'shown', label: 'Show', initial, input }]}
      onSubmit={({ shown }) => show(lines(shown))}
    />
  );
}
