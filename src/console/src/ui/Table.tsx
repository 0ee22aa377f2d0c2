import type { ReactNode } from 'react';

export interface Column<T> {
  header: string;
  cell: (row: T) => ReactNode;
  className?: 'number' | 'actions' | 'prose';
}

interface Props<T> {
  label: string;
  columns: Column<T>[];
  rows: readonly T[];
  /** Keeps a row's open dialog with that row when the rows change. */
  keyOf?: (row: T) => string | undefined;
}

export function Table<T>({ label, columns, rows, keyOf }: Props<T>) {
  return (
    <TableFrame label={label}>
      <thead>
        <tr>
          {columns.map(({ header, className }) => (
            <th key={header} scope="col" className={className}>
              {className === 'actions' ? <span className="unseen">{header}</span> : header}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row, index) => (
          <tr key={keyOf?.(row) ?? index}>
            {columns.map(({ header, cell, className }) => (
              <td key={header} className={className}>
                {cell(row)}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </TableFrame>
  );
}

/** It takes the focus, so that a wide table can be scrolled by keyboard. */
export function TableFrame({ label, isBusy, children }: { label: string; isBusy?: boolean; children: ReactNode }) {
  return (
    <div className="table-frame" tabIndex={0} role="group" aria-label={`${label} table`} aria-busy={isBusy}>
      <table aria-label={label}>{children}</table>
    </div>
  );
}
