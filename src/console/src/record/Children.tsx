import { useQuery } from '@tanstack/react-query';
import { Link } from 'wouter';
import type { Holder } from '../model/holders';
import { spellCondition } from '../table/conditions';
import { RecordTable } from '../table/RecordTable';
import { Loaded } from '../ui/Loaded';
import { Empty } from '../ui/Notice';
import { Section } from '../ui/Page';
import { toSearch } from '../ui/parameters';
import { CreateButton } from './CreateButton';

const MOST_SHOWN = 10;

/** The latest of the records whose ref names this one. */
export function Children({ holder: { object, field, valueFor }, id }: { holder: Holder; id: string }) {
  const value = valueFor(id);
  const operator = field.many ? 'has' : 'eq';
  const filter = { [field.name]: { [operator]: value } };
  const page = useQuery({
    queryKey: ['records', object.name, 'children', field.name, value],
    queryFn: ({ signal }) => object.records.page({ filter, limit: MOST_SHOWN }, { signal }),
  });
  const all = object.page + toSearch({ filter: spellCondition({ field: field.name, operator, value }) });
  const isPlain = field.targets.some((target) => target.toLowerCase().replaceAll('_', '') === field.name.toLowerCase());
  const actions = (
    <>
      {page.data?.nextCursor && <Link href={all}>See all</Link>}
      {field.isWritable && <CreateButton object={object} preset={{ [field.name]: field.many ? [value] : value }} />}
    </>
  );
  return (
    <Section title={isPlain ? object.title : `${object.title} · ${field.label}`} actions={actions}>
      <Loaded query={page}>
        {({ records }) =>
          records.length === 0 ? (
            <Empty title={`No ${object.title.toLowerCase()}`} />
          ) : (
            <RecordTable
              object={object}
              fields={object.attributes.filter((each) => each.isReadable && each !== field)}
              records={records}
            />
          )
        }
      </Loaded>
    </Section>
  );
}
