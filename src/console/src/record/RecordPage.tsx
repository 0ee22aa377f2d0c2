import { useQuery } from '@tanstack/react-query';
import { Link } from 'wouter';
import { ID, valueIn } from '../model/field';
import { holdersOf } from '../model/holders';
import type { ObjectModel } from '../model/object-model';
import { useSession } from '../session/session';
import { DialogButton } from '../ui/Dialog';
import { Loaded } from '../ui/Loaded';
import { Empty } from '../ui/Notice';
import { Page } from '../ui/Page';
import { Value } from '../values/Value';
import { Children } from './Children';
import { DeleteForm } from './DeleteForm';
import { EditForm } from './EditForm';
import { Memberships } from './Memberships';
import type { RecordProps } from './props';
import { Relationships } from './Relationships';
import { Timeline } from './Timeline';

export function RecordPage({ object, id }: { object: ObjectModel; id: string }) {
  const session = useSession();
  const found = useQuery({
    queryKey: ['records', object.name, 'one', id],
    queryFn: async ({ signal }) => (await object.records.get(id, { signal })) ?? null,
  });
  return (
    <>
      <nav aria-label="Breadcrumb" className="breadcrumb">
        <Link href={object.page}>{object.title}</Link>
      </nav>
      <Loaded query={found}>
        {(record) =>
          record ? (
            <Record object={session.object(record._object) ?? object} record={record} />
          ) : (
            <Page title="Not found">
              <Empty title={`There is no such ${object.noun}`}>
                <p>It has been deleted, or you may not see it.</p>
              </Empty>
            </Page>
          )
        }
      </Loaded>
    </>
  );
}

function Record(props: RecordProps) {
  const session = useSession();
  const { object, record } = props;
  const title = object.titleOf(record);
  const actions = (
    <>
      {object.can('delete') && (
        <DialogButton label="Delete" title={`Delete ${title}?`} className="danger">
          {(close) => <DeleteForm {...props} onClose={close} />}
        </DialogButton>
      )}
      {object.can('update') && (
        <DialogButton label="Edit" title={`Edit ${object.noun}`} className="primary">
          {(close) => <EditForm {...props} onClose={close} />}
        </DialogButton>
      )}
    </>
  );
  return (
    <Page title={title} actions={actions}>
      <div className="record">
        <div className="sections">
          <dl className="card details">
            {object.fields.map((field) => (
              <div key={field.name}>
                <dt>{field.label}</dt>
                <dd className={field === ID ? 'code' : undefined}>
                  <Value field={field} value={valueIn(record, field.name)} />
                </dd>
              </div>
            ))}
          </dl>
          {holdersOf(object, session.objects).map((holder) => (
            <Children key={`${holder.object.name}.${holder.field.name}`} holder={holder} id={record.id} />
          ))}
        </div>
        <div className="sections">
          {session.offers('relationships') && <Relationships {...props} />}
          {session.offers('lists') && <Memberships {...props} />}
          {session.offers('activities') && <Timeline {...props} />}
        </div>
      </div>
    </Page>
  );
}
