import type { ImportOptions, ImportResult } from '@relate-functions/client';
import type { FormField } from '../forms/Form';
import { codeInput, lines, selectInput } from '../forms/inputs';
import type { ObjectModel } from '../model/object-model';

export interface Upload {
  file: File;
  options: Pick<ImportOptions, 'columns' | 'query'>;
}

const AUTOMATIC = ['', 'Work it out'] as const;

const TIMEOUT = 30 * 60_000;

/** Options for a file that the server cannot read with certainty, such as one with the date 03/04/2024. */
export const OPTION_FIELDS: FormField[] = [
  {
    name: 'dateOrder',
    label: 'Date order',
    input: selectInput([AUTOMATIC, ['dmy', 'Day first'], ['mdy', 'Month first'], ['ymd', 'Year first']]),
  },
  { name: 'decimalMark', label: 'Decimal mark', input: selectInput([AUTOMATIC, ['point', '1,234.5'], ['comma', '1.234,5']]) },
  { name: 'encoding', label: 'Encoding', hint: 'Such as windows-1250.' },
  { name: 'separator', label: 'Separator', hint: 'One character, or tab.' },
  { name: 'sheet', label: 'Sheet', hint: 'Of a workbook.' },
  { name: 'twoDigitYearMax', label: 'Latest two-digit year', hint: 'Such as 2049.' },
  { name: 'nullText', label: 'Missing value', hint: 'Such as NULL. To keep NULL as text, give a word that no cell holds.' },
  { name: 'column', label: 'Columns', hint: 'One a line, as Surname:lastName. Notes: leaves one out.', input: codeInput },
];

export function readOptions({ column = '', ...texts }: Record<string, string>): Upload['options'] {
  const given = Object.entries(texts).flatMap(([name, text]) => lines(text).map((value) => [name, value] as const));
  return { columns: lines(column), query: Object.fromEntries(given) };
}

/** Uploads the file, with no retry: after a timeout the server may still be importing it. */
export function send(object: ObjectModel, { file, options }: Upload, dryRun: boolean): Promise<ImportResult> {
  // Windows gives CSV files the content type of Excel. With this neutral one, the server goes by what is in the file.
  const contentType = 'application/octet-stream';
  return object.records.import(file, { ...options, dryRun, contentType, timeout: TIMEOUT, retries: 0 });
}
