import type { QueryParameters } from '@relate-functions/client';
import { useQuery } from '@tanstack/react-query';
import type { ObjectModel } from '../model/object-model';
import { Notice } from '../ui/Notice';

interface Plan {
  strategy: 'lookup' | 'index' | 'all' | 'scan';
  sortsInMemory: boolean;
  suggestedIndex?: string[] | null;
}

/** Says so if the server answers a query by reading records one by one, and names the index that would spare it. */
export function ScanNotice({ object, route, query }: { object: ObjectModel; route: string; query: QueryParameters }) {
  const { data: plan } = useQuery({
    queryKey: ['plan', route, query],
    queryFn: ({ signal }) => object.client.request<Plan>('GET', route, { query: { ...query, $explain: true }, signal }),
    enabled: Object.values(query).some((value) => value !== undefined),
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
