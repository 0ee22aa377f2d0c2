import type { ImportResult } from '@relate-functions/client';
import { useMutation, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { Link } from 'wouter';
import type { ObjectModel } from '../model/object-model';
import { refresh } from '../model/queries';
import { Badges, ErrorNotice, Notice } from '../ui/Notice';
import { send, type Upload } from './importing';

const POLL_MILLISECONDS = 1000;

/** What the dry run found, and then the import itself. */
export function ImportRun({ object, upload, plan }: { object: ObjectModel; upload: Upload; plan: ImportResult }) {
  const [before, setBefore] = useState<number>();
  const run = useMutation({
    mutationFn: async () => {
      // Progress is measured against the count before the import. If that is unknown, the bar shows no percentage.
      setBefore(plan.created > 0 && !object.isPartlyHidden ? await object.records.count().catch(() => undefined) : undefined);
      return send(object, upload, false);
    },
    onSettled: refresh,
  });

  if (run.isSuccess) {
    return (
      <Notice tone="good">
        <p>
          Imported: {object.counted(run.data.created)} created and {run.data.updated.toLocaleString('en')} updated.
        </p>
        <Link href={object.page}>See the {object.title.toLowerCase()}</Link>
      </Notice>
    );
  }
  return (
    <section className="card stack" aria-label="Preview">
      <h2>{upload.file.name} is ready to import</h2>
      <ul className="effects">
        <li>
          <strong>{object.counted(plan.created)}</strong> will be created
        </li>
        <li>
          <strong>{object.counted(plan.updated)}</strong> will be updated
        </li>
        {plan.ignoredColumns && (
          <li>
            These columns will be left out: <Badges texts={plan.ignoredColumns} />
          </li>
        )}
      </ul>
      <ErrorNotice error={run.error} />
      {run.isPending ? (
        <Progress object={object} before={before} expected={plan.created} />
      ) : (
        <div className="buttons">
          <button className="primary" onClick={() => run.mutate()}>
            Import
          </button>
        </div>
      )}
    </section>
  );
}

/** The import is one request, which says nothing until it ends. Its progress shows in the number of records. */
function Progress({ object, before, expected }: { object: ObjectModel; before: number | undefined; expected: number }) {
  const { data: now } = useQuery({
    queryKey: ['importing', object.name],
    queryFn: ({ signal }) => object.records.count(undefined, { signal }),
    enabled: before !== undefined,
    refetchInterval: POLL_MILLISECONDS,
    gcTime: 0,
  });
  const done = now === undefined || before === undefined ? 0 : Math.min(expected, now - before);
  return (
    <>
      <progress aria-label="Importing" max={expected} value={done > 0 ? done : undefined} />
      <p className="muted">
        {done > 0 ? `${done.toLocaleString('en')} of ${object.counted(expected)} created.` : 'Importing…'} Keep this tab open.
      </p>
    </>
  );
}
