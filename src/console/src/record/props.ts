import type { AnyRecord } from '@relate-functions/client';
import type { ObjectModel } from '../model/object-model';

/** What each part of a record's page is given. */
export interface RecordProps {
  object: ObjectModel;
  record: AnyRecord;
}
