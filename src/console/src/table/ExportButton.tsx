import { pluralOf, type ExportQuery, type AnyRecord } from '@relate-functions/client';
import { FormButton } from '../forms/FormButton';
import { selectInput } from '../forms/inputs';
import type { ObjectModel } from '../model/object-model';
import { saveFile } from '../ui/save-file';
import { allOf } from './conditions';
import { useLists } from './lists';
import type { View } from './view';

const FORMATS = selectInput([['csv', 'CSV'], ['ndjson', 'NDJSON'], 'rljson']);

/** Longer than the client's default, since the whole file comes in one reply. */
const TIMEOUT = 30 * 60_000;

export function ExportButton({ object, view }: { object: ObjectModel; view: View }) {
  const list = useLists(object).data?.find(({ id }) => id === view.list);

  async function download(format: string) {
    const query = { ...view.query, filter: allOf([list?.filter, view.query.filter]), format } as ExportQuery<AnyRecord>;
    const content = await object.records.export(query, { timeout: TIMEOUT, retries: 0 });
    saveFile(content, `${pluralOf(object.client.schema, object.name)}.${format}`);
  }

  // An export is chosen by a filter. A static list has none, so it cannot be exported.
  return (
    (view.list === undefined || list?.type === 'dynamic') && (
      <FormButton
        label="Export"
        action="Download"
        fields={[{ name: 'format', label: 'Format', initial: 'csv', input: FORMATS }]}
        onSubmit={({ format }) => download(format)}
      >
        <p>
          The file will hold all {object.title.toLowerCase()}
          {(view.isNarrowed || list) && ' that match'}, from every page.
        </p>
      </FormButton>
    )
  );
}
