import type { CallOptions, QueryPlan } from '@relate-functions/client';
import { useQuery } from '@tanstack/react-query';
import type { ObjectModel } from '../model/object-model';
import { Notice } from '../ui/Notice';

interface Props {
  object: ObjectModel;
  query: object;
  explain: (options: CallOptions) => Promise<QueryPlan>;
}

/** Says so if the server answers a query by reading records one by one, and names the index that would spare it. */
export function ScanNotice({ object, query, explain }: Props) {
  const { data: plan } = useQuery({
    queryKey: ['plan', object.name, query],
    queryFn: ({ signal }) => explain({ signal }),
    enabled: Object.values(query).some(Boolean),
  });
  if (!plan || (plan.strategy !== 'scan' && !plan.suggestedIndex)) {
    return null;
  }
  const records = object.title.toLowerCase();
  return (
    <Notice tone="warning">
      <p>
        {plan.strategy === 'scan' ? `This query scans the ${records}. ` : `This query reads more ${records} than it shows. `}
        {plan.suggestedIndex ? (
          <>
            To speed it up, add <code>{JSON.stringify(plan.suggestedIndex)}</code> to the <code>indexes</code> of{' '}
            <code>{object.name}</code> in the schema.
          </>
        ) : (
          'No index can serve it. A filter on an indexed field would narrow the scan.'
        )}
      </p>
    </Notice>
  );
}
