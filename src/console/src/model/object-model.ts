import {
  ancestryOf,
  attributesOf,
  pluralOf,
  type AnyRecord,
  type Attributes,
  type Caller,
  type ObjectAccess,
  type RecordsApi,
  type RelateClient,
} from '@relate-functions/client';
import { describeField, ID, TIMESTAMPS, valueIn, type Field } from './field';
import { counted, humanize } from './words';

const TITLE_FIELDS = [['name'], ['firstName', 'lastName'], ['first_name', 'last_name'], ['title'], ['subject'], ['label']];
const LONGEST_WHOLE_ID = 24;

/** One object of the schema, as far as the caller may use it. */
export class ObjectModel {
  /** Such as "Invoice lines". */
  readonly title: string;
  /** Such as "invoice line". */
  readonly noun: string;
  /** The object and its ancestors, nearest first: `['car', 'vehicle']`. */
  readonly lineage: string[];
  readonly attributes: Field[];
  /** What can be shown, filtered and sorted by. */
  readonly fields: Field[];
  /** The prefix of the scope that serves it, if there are scopes. */
  readonly scope: string;
  readonly client: RelateClient;
  readonly records: RecordsApi<AnyRecord, Attributes>;
  readonly #rights: ObjectAccess | undefined;
  readonly #operations: string[] | undefined;
  readonly #titleFields: string[][];

  constructor(
    readonly name: string,
    { schema, objects, scopes }: Caller,
    clientFor: (scope: string | undefined) => RelateClient,
  ) {
    const offered = scopes.map(({ prefix, objects: served }) => ({ prefix, operations: served[name] ?? [] }));
    const [widest] = offered.sort((left, right) => right.operations.length - left.operations.length);
    this.#rights = objects[name];
    this.#operations = widest?.operations;
    this.scope = widest?.prefix ?? '';
    this.title = humanize(pluralOf(schema, name));
    this.noun = humanize(name).toLowerCase();
    this.lineage = ancestryOf(schema, name);
    this.attributes = [...attributesOf(schema, name)].map(([key, kind]) => ({
      ...describeField(key, kind, this.#rights?.fields[key]),
      owner: name,
    }));
    this.fields = [...this.attributes.filter((field) => field.isReadable), ID, ...TIMESTAMPS];
    this.client = clientFor(widest?.prefix);
    this.records = this.client.records(name);

    const uniqueBy = this.lineage.map((member) => schema.objects[member]?.uniqueBy);
    const telling = this.attributes.filter(
      (field) => ['text', 'email', 'url'].includes(field.type) && (field.required || uniqueBy.includes(field.name)),
    );
    this.#titleFields = [...TITLE_FIELDS, ...telling.map((field) => [field.name])];
  }

  get page(): string {
    return `/objects/${this.name}`;
  }

  /** True if a role's filter keeps some records from the caller. */
  get isPartlyHidden(): boolean {
    return this.#rights?.read !== 'all';
  }

  can(ability: 'read' | 'create' | 'update' | 'delete'): boolean {
    const isOffered = this.#operations?.includes(ability === 'read' ? 'list' : ability) ?? true;
    return isOffered && (this.#rights?.[ability] ?? 'none') !== 'none';
  }

  field(name: string): Field | undefined {
    return this.fields.find((field) => field.name === name);
  }

  counted(count: number): string {
    return counted(count, this.noun, this.title.toLowerCase());
  }

  pageOf(id: string): string {
    return `/records/${this.name}/${encodeURIComponent(id)}`;
  }

  /** What a person would call the record. */
  titleOf(record: AnyRecord): string {
    const texts = this.#titleFields.map((names) =>
      names.map((name) => valueIn(record, name)).filter((value) => typeof value === 'string'),
    );
    return texts.map((parts) => parts.join(' ').trim()).find(Boolean) ?? this.shortName(record.id);
  }

  /** Generated ids start with the time, so it is their end that tells them apart. */
  shortName(id: string): string {
    return id.length > LONGEST_WHOLE_ID ? `${humanize(this.name)} …${id.slice(-6)}` : id;
  }
}
