import { Collection } from '../ui/Collection';
import { Table, type Column } from '../ui/Table';

interface Props<T> {
  label: string;
  route: string;
  columns: Column<T>[];
  empty: string;
}

export function AdminTable<T extends { id?: string; name?: string }>({ label, route, columns, empty }: Props<T>) {
  return (
    <Collection<T> route={route} empty={empty}>
      {(rows) => <Table label={label} columns={columns} rows={rows} keyOf={(row) => row.id ?? row.name} />}
    </Collection>
  );
}
