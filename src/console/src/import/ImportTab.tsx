import { useMutation } from '@tanstack/react-query';
import { useId, useState } from 'react';
import { Form } from '../forms/Form';
import { issuesOf } from '../forms/issues';
import type { ObjectModel } from '../model/object-model';
import { counted } from '../model/words';
import { ErrorNotice, Notice } from '../ui/Notice';
import { Table } from '../ui/Table';
import { OPTION_FIELDS, readOptions, send, type Upload } from './importing';
import { ImportRun } from './ImportRun';

export function ImportTab({ object }: { object: ObjectModel }) {
  const id = useId();
  const [file, setFile] = useState<File>();
  const [options, setOptions] = useState<Upload['options']>({});
  const check = useMutation({ mutationFn: (upload: Upload) => send(object, upload, true) });

  function rehearse(chosen: File | undefined, settings: Upload['options']) {
    setFile(chosen);
    setOptions(settings);
    return chosen ? check.mutate({ file: chosen, options: settings }) : check.reset();
  }

  const writable = object.attributes.filter((field) => field.isWritable).map((field) => field.name);
  return (
    <div className="stack narrow">
      <div className="card field">
        <label htmlFor={id}>File</label>
        <input
          id={id}
          type="file"
          // Emptied first, so that choosing the same file again after correcting it counts as a change.
          onClick={(event) => (event.currentTarget.value = '')}
          onChange={(event) => rehearse(event.target.files?.[0], options)}
        />
        <p className="muted">
          CSV, xlsx, JSON, NDJSON or rljson, with any of the columns {['id', ...writable].join(', ')}. The whole file is checked
          first, and nothing is written until you say so.
        </p>
      </div>
      {check.isPending && <progress aria-label="Checking the file" />}
      {check.error && <Refusal error={check.error} />}
      {check.isSuccess && <ImportRun key={check.submittedAt} object={object} upload={check.variables} plan={check.data} />}
      <details className="card">
        <summary>How to read the file</summary>
        <Form fields={OPTION_FIELDS} action="Check again" onSubmit={(texts) => rehearse(file, readOptions(texts))} />
      </details>
    </div>
  );
}

function Refusal({ error }: { error: Error }) {
  const issues = issuesOf(error);
  return issues.length < 2 ? (
    <ErrorNotice error={error} />
  ) : (
    <>
      <Notice tone="bad">The file has {counted(issues.length, 'fault')}. Nothing has been imported.</Notice>
      <Table label="Faults" rows={issues} columns={[{ header: 'Fault', className: 'prose', cell: (issue) => issue.message }]} />
    </>
  );
}
