import type { AnyRecord } from '@relate-functions/client';
import { createColumnHelper, rowSortingFeature, tableFeatures, useTable, type SortingState } from '@tanstack/react-table';
import { useMemo } from 'react';
import { Link } from 'wouter';
import { ID, valueIn, type Field } from '../model/field';
import type { ObjectModel } from '../model/object-model';
import { TableFrame } from '../ui/Table';
import { Value } from '../values/Value';

interface Props {
  object: ObjectModel;
  fields: Field[];
  records: AnyRecord[];
  isBusy?: boolean;
  /** The server sorts, so the table only shows the order and asks for another. */
  sorting?: SortingState;
  onSort?: (sorting: SortingState) => void;
}

const features = tableFeatures({ rowSortingFeature });
const helper = createColumnHelper<typeof features, AnyRecord>();
const DIRECTIONS = { asc: 'ascending', desc: 'descending' } as const;

export function RecordTable({ object, fields, records, isBusy, sorting = [], onSort }: Props) {
  const columns = useMemo(() => helper.columns(object.fields.map(columnOf)), [object]);
  const table = useTable({
    features,
    columns,
    data: records,
    getRowId: (record) => record.id,
    state: { sorting },
    onSortingChange: (update) => onSort?.(typeof update === 'function' ? update(sorting) : update),
    enableSorting: onSort !== undefined,
    enableMultiSort: false,
    manualSorting: true,
  });
  const classOf = (field: Field) => (field.type === 'number' && !field.many ? 'number' : undefined);

  return (
    <TableFrame label={object.title} isBusy={isBusy}>
      <thead>
        <tr>
          <th scope="col" className="opener">
            <span className="unseen">Record</span>
          </th>
          {fields.map((field) => {
            const column = table.getColumn(field.name);
            const sorted = column?.getIsSorted();
            return (
              <th key={field.name} scope="col" className={classOf(field)} aria-sort={sorted ? DIRECTIONS[sorted] : undefined}>
                {column?.getCanSort() ? <button onClick={column.getToggleSortingHandler()}>{field.label}</button> : field.label}
              </th>
            );
          })}
        </tr>
      </thead>
      <tbody>
        {table.getRowModel().rows.map(({ id, original: record }) => (
          <tr key={id}>
            <td className="opener">
              <Link href={object.pageOf(id)} aria-label={`Open ${object.titleOf(record).slice(0, 100)}`}>
                Open
              </Link>
            </td>
            {fields.map((field) => (
              <td key={field.name} className={field === ID ? 'code' : classOf(field)}>
                <Value field={field} value={valueIn(record, field.name)} isBrief />
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </TableFrame>
  );
}

function columnOf({ name, type, many }: Field) {
  return helper.accessor((record) => valueIn(record, name), {
    id: name,
    enableSorting: !many && type !== 'json' && type !== 'file',
    sortDescFirst: ['date', 'day', 'number'].includes(type),
  });
}
