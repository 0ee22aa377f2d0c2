import type { FormField } from '../forms/Form';
import { codeInput, lines, selectInput } from '../forms/inputs';
import type { ObjectModel } from '../model/object-model';

export interface ImportResult {
  created: number;
  updated: number;
  ignoredColumns?: string[];
}

export interface Upload {
  file: File;
  /** The import route's options, of which `column` may be repeated. */
  options: [name: string, value: string][];
}

const AUTOMATIC = ['', 'Work it out'] as const;

const TIMEOUT = 30 * 60_000;

/** What settles a file that the server cannot read with certainty. */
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
  { name: 'column', label: 'Columns', hint: 'One a line, as Surname:lastName. Notes: leaves one out.', input: codeInput },
];

export function readOptions(texts: Record<string, string>): Upload['options'] {
  return Object.entries(texts).flatMap(([name, text]) => lines(text).map((value): [string, string] => [name, value]));
}

/** It is never sent again unasked: the server may still be working on the first. */
export function send(object: ObjectModel, { file, options }: Upload, dryRun: boolean): Promise<ImportResult> {
  const query = new URLSearchParams([['dryRun', String(dryRun)], ...options]);
  // Windows gives CSV files the content type of Excel. Without one, the server goes by what is in the file.
  const headers = { 'Content-Type': 'application/octet-stream' };
  return object.client.request('POST', `${object.route}/import?${query}`, {
    content: file,
    headers,
    timeout: TIMEOUT,
    retries: 0,
  });
}
