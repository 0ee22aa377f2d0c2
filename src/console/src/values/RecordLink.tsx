import type { RecordReference } from '@relate-functions/client';
import { useQuery } from '@tanstack/react-query';
import { Link } from 'wouter';
import { lookupQuery } from '../model/lookup';
import { useSession } from '../session/session';

/** A record's name, or its id while that is unknown, or if the caller may not see the record. */
export function useRecordName({ object: name, id }: RecordReference) {
  const object = useSession().object(name);
  const { data: record } = useQuery({ ...lookupQuery(object, id), enabled: id !== '' });
  return object && record ? { text: object.titleOf(record), page: object.pageOf(id) } : { text: id, page: undefined };
}

export function RecordLink(reference: RecordReference) {
  const { text, page } = useRecordName(reference);
  return page === undefined ? (
    <span className="muted">{text}</span>
  ) : (
    <Link href={page}>
      <bdi>{text}</bdi>
    </Link>
  );
}
