import { Collection, type ReadPage } from '../ui/Collection';
import { Table, type Column } from '../ui/Table';

interface Props<T> {
  label: string;
  read: ReadPage<T>;
  columns: Column<T>[];
  empty: string;
}

export function AdminTable<T extends { id?: string; name?: string }>({ label, read, columns, empty }: Props<T>) {
  return (
    <Collection queryKey={['admin', label]} read={read} empty={empty}>
      {(rows) => <Table label={label} columns={columns} rows={rows} keyOf={(row) => row.id ?? row.name} />}
    </Collection>
  );
}
