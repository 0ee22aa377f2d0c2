import { RelateError, sameJson, type AnyRecord, type Attributes } from '@relate-functions/client';
import { useState } from 'react';
import { Form } from '../forms/Form';
import { valueIn, type Field } from '../model/field';
import type { ObjectModel } from '../model/object-model';
import { refresh } from '../model/queries';
import { Notice } from '../ui/Notice';
import { Table } from '../ui/Table';
import { toast } from '../ui/Toasts';
import { Value } from '../values/Value';
import { changesIn, formFields } from './attributes';
import type { RecordProps } from './props';

interface Clash {
  theirs: AnyRecord;
  mine: Attributes;
}

/** Saves against the revision that was on the screen when it opened, so that nobody's change is overwritten unseen. */
export function EditForm({ object, record, onClose }: RecordProps & { onClose: () => void }) {
  const [base] = useState(record);
  const [conflict, setConflict] = useState<Clash>();

  async function save(texts: Record<string, string>) {
    const mine = changesIn(object, texts, base);
    try {
      await object.records.update(base.id, mine, { ifMatch: (conflict?.theirs ?? base)._rev });
      toast(`The ${object.noun} has been saved.`);
      onClose();
    } catch (error) {
      const theirs = error instanceof RelateError ? error.details.current : undefined;
      if (theirs === undefined) {
        throw error;
      }
      setConflict({ theirs, mine });
    }
    refresh();
  }

  return (
    <Form
      fields={formFields(object, base)}
      action={conflict ? 'Save my changes' : 'Save'}
      cancel={conflict && 'Keep theirs'}
      footer={conflict && <Comparison object={object} base={base} {...conflict} />}
      onSubmit={save}
      onCancel={onClose}
    />
  );
}

function Comparison({ object, base, theirs, mine }: Clash & { object: ObjectModel; base: AnyRecord }) {
  const isTheirs = ({ name }: Field) => !sameJson(valueIn(base, name), valueIn(theirs, name));
  const isMine = ({ name }: Field) => Object.hasOwn(mine, name);
  const shown = (field: Field, source: Attributes, isChanged: boolean) =>
    isChanged ? <Value field={field} value={valueIn(source, field.name)} /> : <span className="muted">unchanged</span>;
  return (
    <>
      <Notice tone="warning">
        Someone else changed this {object.noun} while you were editing. Saving replaces only the fields that you changed.
      </Notice>
      <Table
        label="Changes"
        rows={object.attributes.filter((field) => isTheirs(field) || isMine(field))}
        columns={[
          { header: 'Field', cell: (field) => field.label },
          { header: 'Theirs', className: 'prose', cell: (field) => shown(field, theirs, isTheirs(field)) },
          { header: 'Yours', className: 'prose', cell: (field) => shown(field, mine, isMine(field)) },
        ]}
      />
    </>
  );
}
