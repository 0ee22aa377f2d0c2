import type { IndexStatus, MigrationStatus } from '@relate-functions/client';
import { useQuery } from '@tanstack/react-query';
import { ConfirmButton } from '../forms/actions';
import { useSession } from '../session/session';
import { Loaded } from '../ui/Loaded';
import { Badge, Empty, Notice } from '../ui/Notice';
import { Page, Section } from '../ui/Page';
import { Table, type Column } from '../ui/Table';

const POLL_MILLISECONDS = 2000;

const MIGRATION_COLUMNS: Column<MigrationStatus['migrations'][number]>[] = [
  { header: 'Migration', cell: (migration) => migration.name },
  { header: 'State', cell: ({ state }) => <Badge tone={state === 'applied' ? 'good' : 'warning'}>{state}</Badge> },
];

const INDEX_COLUMNS: Column<IndexStatus>[] = [
  { header: 'Object', cell: (index) => index.object },
  { header: 'Index', cell: (index) => <code>{index.definition}</code> },
  { header: 'State', className: 'prose', cell: (index) => <IndexState {...index} /> },
];

const isSettled = (status: MigrationStatus) =>
  status.isCurrent && !status.obstacle && status.indexes.every(({ state }) => state === 'ready');

export function MigrationsPage() {
  const session = useSession();
  const status = useQuery({
    queryKey: ['migrations'],
    queryFn: ({ signal }) => session.client.admin.migrationStatus({ signal }),
    refetchInterval: ({ state: { data } }) => (data && !isSettled(data) ? POLL_MILLISECONDS : false),
  });

  async function migrate() {
    while (!(await session.client.migrate()).ok) {
      await status.refetch();
    }
  }

  const run = session.offers('migrate') && status.data && !isSettled(status.data) && (
    <ConfirmButton
      label="Migrate"
      className="primary"
      question="Bring the store up to the schema?"
      done="The store is up to date."
      run={migrate}
    >
      Pending data migrations run, which may change or delete records, and indexes are built.
    </ConfirmButton>
  );
  return (
    <Page title="Migrations" about="Where this workspace stands against the schema." actions={run}>
      <Loaded query={status}>
        {(found) => (
          <div className="sections">
            <Summary status={found} />
            <Section title="Data migrations">
              {found.migrations.length === 0 ? (
                <Empty title="No data migrations" />
              ) : (
                <Table label="Data migrations" columns={MIGRATION_COLUMNS} rows={found.migrations} />
              )}
            </Section>
            <Section title="Indexes" about="besides those of ids and creation order">
              {found.indexes.length === 0 ? (
                <Empty title="No indexes" />
              ) : (
                <Table label="Indexes" columns={INDEX_COLUMNS} rows={found.indexes} />
              )}
            </Section>
          </div>
        )}
      </Loaded>
    </Page>
  );
}

function Summary({ status }: { status: MigrationStatus }) {
  if (isSettled(status)) {
    return <Notice tone="good">The store is up to date with the schema.</Notice>;
  }
  const fallback = status.isCurrent
    ? 'Some indexes are not ready. Queries do without them meanwhile.'
    : 'The workspace has another version of the schema than the instance that answered.';
  return <Notice tone="warning">{status.obstacle ?? fallback}</Notice>;
}

function IndexState({ state, done = 0, total = 0, faults = [] }: IndexStatus) {
  const tones = { ready: 'good', building: 'warning', failed: 'bad' } as const;
  return (
    <>
      <Badge tone={tones[state]}>{state}</Badge>
      {state === 'building' && <progress aria-label={`${done} of ${total} records`} value={done} max={total} />}
      {faults.map((fault) => (
        <p key={fault} className="fault">
          {fault}
        </p>
      ))}
    </>
  );
}
