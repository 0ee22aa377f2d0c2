import { useQueries, useQuery } from '@tanstack/react-query';
import { targetOf, type Field } from '../model/field';
import { lookupQuery, userQuery } from '../model/lookup';
import type { ObjectModel } from '../model/object-model';
import { useSession } from '../session/session';
import { Filters } from '../table/Filters';
import { ScanNotice } from '../table/ScanNotice';
import { useView } from '../table/view';
import { Loaded } from '../ui/Loaded';
import { Empty } from '../ui/Notice';
import { useParameters } from '../ui/parameters';
import { Select } from '../ui/Select';
import { Table } from '../ui/Table';
import { dateText, toText } from '../values/text';
import { groupsOf, MEASURES, NO_VALUE, reachableFields, type Group, type Measure } from './aggregation';
import { Plot } from './Plot';

const MOST_BARS = 25;
const MOST_POINTS = 1000;

export default function ChartTab({ object }: { object: ObjectModel }) {
  const view = useView(object);
  const [parameters, change] = useParameters();
  const fields = reachableFields(object, useSession().objects);
  const numbers = fields.filter((field) => field.type === 'number' && !field.many);
  const measures = (Object.keys(MEASURES) as Measure[]).filter((name) => name === 'count' || numbers.length > 0);
  const measure = measures.find((name) => name === parameters.get('measure')) ?? 'count';
  const of = measure === 'count' ? undefined : (numbers.find(({ name }) => name === parameters.get('of')) ?? numbers[0]);
  const by = fields.find(({ name }) => name === parameters.get('by'));
  const query = { ...view.matching, groupBy: by?.name, ...(of && { [measure]: of.name }) };
  const result = useQuery({
    queryKey: ['records', object.name, 'aggregate', query],
    queryFn: ({ signal }) => object.records.aggregate(query, { signal }),
  });
  const options = (from: Field[]) => from.map(({ name, label }) => [name, label] as const);
  const title = of ? `${MEASURES[measure].label} of ${of.label.toLowerCase()}` : object.title;

  return (
    <>
      <Filters object={object} view={view} />
      <div className="row">
        <Select
          label="Measure"
          value={measure}
          options={measures.map((name) => [name, MEASURES[name].label])}
          onChange={(name) => change({ measure: name })}
        />
        {of && <Select label="Of" value={of.name} options={options(numbers)} onChange={(name) => change({ of: name })} />}
        <Select
          label="Group by"
          value={by?.name ?? ''}
          options={[['', 'Nothing'], ...options(fields)]}
          onChange={(name) => change({ by: name })}
        />
      </div>
      <ScanNotice object={object} query={query} explain={(options) => object.records.explainAggregate(query, options)} />
      <Loaded query={result}>
        {(aggregate) => (
          <>
            <p className="total">
              <span className="muted">{title}</span> <strong>{toText({ type: 'number' }, aggregate[measure]) || '–'}</strong>
            </p>
            {by && aggregate.count > 0 ? (
              <Groups title={title} by={by} groups={groupsOf(aggregate, measure, by)} />
            ) : (
              <Empty title={by ? `No ${object.title.toLowerCase()} match` : 'Choose a field to group by'} />
            )}
          </>
        )}
      </Loaded>
    </>
  );
}

function Groups({ title, by, groups }: { title: string; by: Field; groups: Group[] }) {
  const session = useSession();
  const isSeries = ['date', 'day', 'number'].includes(by.type);
  const shown = groups.slice(0, isSeries ? MOST_POINTS : MOST_BARS);
  const targets = (by.type === 'ref' ? shown : []).map(({ key }) => targetOf(by, key));
  const named = useQueries({ queries: targets.map(({ object, id }) => lookupQuery(session.object(object), id)) });
  const userIds = (by.type === 'user' ? shown : []).map(({ key }) => key);
  const users = useQueries({ queries: userIds.map((id) => userQuery(session.object(by.owner), by, id)) });
  const rows = shown.map(({ key, value }, index) => {
    const record = named[index]?.data;
    const name = record ? session.object(targets[index]?.object)?.titleOf(record) : users[index]?.data;
    return { label: name ?? (key === NO_VALUE ? '(none)' : by.type === 'date' ? dateText(key) : key), value };
  });
  return (
    <>
      {shown.length < groups.length && (
        <p className="muted">
          The first {shown.length} of {groups.length} groups. Add a filter to see others.
        </p>
      )}
      <div className="chart">
        <Plot title={`${title} by ${by.label.toLowerCase()}`} points={rows} isSeries={isSeries} />
        <Table
          label="Groups"
          rows={rows}
          columns={[
            { header: by.label, cell: ({ label }) => <bdi>{label}</bdi> },
            { header: title, className: 'number', cell: ({ value }) => String(value ?? '–') },
          ]}
        />
      </div>
    </>
  );
}
