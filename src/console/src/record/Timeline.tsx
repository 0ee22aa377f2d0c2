import { stringifyJson } from '@relate-functions/client';
import { FormButton } from '../forms/FormButton';
import { dateInput, growingInput } from '../forms/inputs';
import { humanize } from '../model/words';
import { useSession } from '../session/session';
import { Collection } from '../ui/Collection';
import { Section } from '../ui/Page';
import { Time } from '../values/Value';
import type { RecordProps } from './props';

export function Timeline({ object, record }: RecordProps) {
  const { client } = useSession();
  const reference = { object: object.name, id: record.id };
  const add = object.can('update') && (
    <FormButton
      label="Log activity"
      fields={[
        { name: 'type', label: 'Type', initial: 'note', isRequired: true },
        { name: 'text', label: 'Text', input: growingInput },
        { name: 'occurredAt', label: 'When', hint: 'Left empty, it is now.', input: dateInput },
      ]}
      done="The activity has been logged."
      onSubmit={({ type, text, occurredAt }) =>
        client.activities.track({
          type,
          record: reference,
          metadata: text ? { text } : {},
          occurredAt: occurredAt.trim() || undefined,
        })
      }
    />
  );
  return (
    <Section title="Activity" actions={add}>
      <Collection
        queryKey={['activities', object.name, record.id]}
        read={(paging, options) => client.activities.page({ ...paging, record: reference }, options)}
        empty="No activity"
      >
        {(activities) => (
          <ol className="card timeline">
            {activities.map(({ id, type, occurredAt, metadata }) => (
              <li key={id}>
                <strong>{humanize(type)}</strong>{' '}
                <span className="muted">
                  <Time iso={occurredAt} />
                </span>
                {Object.entries(metadata).map(([name, value]) => (
                  <p key={name}>
                    {name !== 'text' && <span className="muted">{name}: </span>}
                    <bdi>{typeof value === 'string' ? value : stringifyJson(value)}</bdi>
                  </p>
                ))}
              </li>
            ))}
          </ol>
        )}
      </Collection>
    </Section>
  );
}
