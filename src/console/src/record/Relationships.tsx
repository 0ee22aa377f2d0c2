import { stringifyJson, type Attributes, type Relationship } from '@relate-functions/client';
import { useState } from 'react';
import { ConfirmButton } from '../forms/actions';
import { Form } from '../forms/Form';
import { codeInput } from '../forms/inputs';
import { describeField, targetOf } from '../model/field';
import { humanize } from '../model/words';
import { useSession } from '../session/session';
import { Collection } from '../ui/Collection';
import { DialogButton } from '../ui/Dialog';
import { Section } from '../ui/Page';
import { Select } from '../ui/Select';
import { inputFor } from '../values/input-for';
import { RecordLink } from '../values/RecordLink';
import { fromText } from '../values/text';
import type { RecordProps } from './props';

const FIXED = ['id', 'type', 'from', 'to', 'createdAt', 'updatedAt'];

export function Relationships(props: RecordProps) {
  const { object, record } = props;
  const { client, caller } = useSession();
  const reference = { object: object.name, id: record.id };
  const declared = caller.schema.relationships;
  const types = declared && Object.entries(declared).filter(([, { from }]) => object.lineage.includes(from));
  const add = object.can('update') && types?.length !== 0 && (
    <DialogButton label="Relate" title="Add a relationship">
      {(close) => <RelateForm {...props} types={types} onClose={close} />}
    </DialogButton>
  );
  return (
    <Section title="Relationships" actions={add}>
      <Collection
        queryKey={['relationships', object.name, record.id]}
        read={(paging, options) => client.relationships.page({ ...paging, record: reference }, options)}
        empty="No relationships"
      >
        {(rows) => (
          <ul className="card items">
            {rows.map((relationship) => (
              <Item key={relationship.id} {...props} relationship={relationship} />
            ))}
          </ul>
        )}
      </Collection>
    </Section>
  );
}

function Item({ object, record, relationship }: RecordProps & { relationship: Relationship }) {
  const session = useSession();
  const { id, type, from, to } = relationship;
  const isOutgoing = from.id === record.id && object.lineage.includes(from.object);
  const attributes = Object.entries(relationship).filter(([name]) => !FIXED.includes(name));
  return (
    <li>
      <div>
        <span className="muted">
          {humanize(type)} {isOutgoing ? '→' : '←'}{' '}
        </span>
        <RecordLink {...(isOutgoing ? to : from)} />
        {attributes.length > 0 && <p className="code muted">{stringifyJson(Object.fromEntries(attributes))}</p>}
      </div>
      {session.object(from.object)?.can('update') && (
        <ConfirmButton
          label="Remove"
          question="Remove this relationship?"
          done="Removed."
          run={() => session.client.relationships.delete(id)}
        >
          Both records stay.
        </ConfirmButton>
      )}
    </li>
  );
}

interface FormProps extends RecordProps {
  /** Missing if the schema declares none, and so allows any. */
  types: [name: string, ends: { to: string }][] | undefined;
  onClose: () => void;
}

function RelateForm({ object, record, types, onClose }: FormProps) {
  const { client, objects } = useSession();
  const [chosen, setChosen] = useState(types?.[0]?.[0] ?? '');
  const targets = types?.filter(([name]) => name === chosen).map(([, { to }]) => to) ?? objects.map(({ name }) => name);
  const other = describeField('to', { type: 'ref', objects: targets });

  async function relate({ type = chosen, to, attributes }: { type?: string; to: string; attributes: string }) {
    await client.relationships.create({
      type,
      from: { object: object.name, id: record.id },
      to: targetOf(other, to),
      attributes: (fromText({ name: 'attributes', type: 'json' }, attributes) ?? undefined) as Attributes | undefined,
    });
    onClose();
  }

  return (
    <>
      {types && (
        <Select label="Type" value={chosen} options={types.map(([name]) => [name, humanize(name)])} onChange={setChosen} />
      )}
      <Form<'type' | 'to' | 'attributes'>
        key={chosen}
        fields={[
          ...(types ? [] : [{ name: 'type' as const, label: 'Type', isRequired: true }]),
          { name: 'to', label: 'To', isRequired: true, input: inputFor(other) },
          { name: 'attributes', label: 'Attributes', hint: 'A JSON object, if it needs any.', input: codeInput },
        ]}
        action="Add"
        done="The records are related."
        onSubmit={relate}
        onCancel={onClose}
      />
    </>
  );
}
