import { RelateError } from '@relate-functions/client';
import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { useLocation } from 'wouter';
import { Form } from '../forms/Form';
import { useSession } from '../session/session';
import { Loaded } from '../ui/Loaded';
import { Notice } from '../ui/Notice';
import { consequencesOf, type Consequence, type Consequences } from './consequences';
import type { RecordProps } from './props';

const restricts = ({ field }: Consequence) => (field.onDelete ?? 'restrict') === 'restrict';

/** Shows what a delete would do, and only then offers it. */
export function DeleteForm({ object, record, onClose }: RecordProps & { onClose: () => void }) {
  const { objects } = useSession();
  const [, navigate] = useLocation();
  const [revision, setRevision] = useState(record._rev);
  const preview = useQuery({
    queryKey: ['consequences', object.name, record.id],
    queryFn: ({ signal }) => consequencesOf(object, record.id, objects, signal),
    gcTime: 0,
  });

  async function remove() {
    try {
      await object.records.delete(record.id, { ifMatch: revision });
      navigate(object.page, { replace: true });
    } catch (error) {
      const current = error instanceof RelateError ? error.details.current : undefined;
      setRevision(current?._rev ?? revision);
      throw current
        ? new Error(`Someone else has just changed this ${object.noun}. Press Delete again if it should still go.`)
        : error;
    }
  }

  const isBlocked = preview.data?.isComplete && preview.data.effects.some(restricts);
  return (
    <>
      <Loaded query={preview}>{(found) => <Preview {...found} />}</Loaded>
      {preview.isPending || isBlocked ? (
        <div className="buttons">
          <button onClick={onClose}>Close</button>
        </div>
      ) : (
        <Form
          fields={[]}
          action="Delete"
          done={`The ${object.noun} has been deleted.`}
          isDestructive
          onSubmit={remove}
          onCancel={onClose}
        />
      )}
    </>
  );
}

function Preview({ effects, isComplete }: Consequences) {
  const { caller } = useSession();
  const blocking = effects.filter(restricts);
  if (isComplete && blocking.length > 0) {
    return (
      <Notice tone="bad">
        <p>It cannot be deleted while these refer to it, or to a record that would go with it:</p>
        <Effects effects={blocking} />
      </Notice>
    );
  }
  return (
    <>
      {effects.length === 0 && <p>No other record {caller.isAdmin ? '' : 'that you can see '}refers to it.</p>}
      <Effects effects={effects} />
      {!isComplete && <Notice tone="warning">More records are affected than were counted here.</Notice>}
      <p className="muted">
        Its relationships and list entries go too. {!caller.isAdmin && 'Records that you cannot see may also be affected. '}
        This cannot be undone.
      </p>
    </>
  );
}

function Effects({ effects }: { effects: Consequence[] }) {
  return (
    effects.length > 0 && (
      <ul className="effects">
        {effects.map(({ object, field, ids }) => {
          const ref = field.label.toLowerCase();
          const outcomes = {
            cascade: 'will be deleted too',
            set_null: field.many ? `will lose it from their ${ref}` : `will have no ${ref}`,
            none: `will still name the deleted ${ref}`,
            restrict: `(${ref})`,
          };
          return (
            <li key={`${object.name}.${field.name}`}>
              <strong>{object.counted(ids.size)}</strong> {outcomes[field.onDelete ?? 'restrict']}
            </li>
          );
        })}
      </ul>
    )
  );
}
