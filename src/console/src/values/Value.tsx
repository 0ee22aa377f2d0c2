import { stringifyJson, type StoredFile } from '@relate-functions/client';
import { targetOf, type Field } from '../model/field';
import { Badge } from '../ui/Notice';
import { FileValue } from './FileValue';
import { RecordLink } from './RecordLink';
import { dateText, toText } from './text';
import { UserValue } from './UserValue';

/** A cell shows no more than this. Without the cut, the browser would lay out up to 256 KiB of text for each row. */
const BRIEF_LENGTH = 200;

/** A cell shows no more of an array's values than this. */
const BRIEF_COUNT = 3;

interface Props {
  field: Field;
  value: unknown;
  isBrief?: boolean;
}

/** A stored value, always as text. `isBrief` keeps it to one line. */
export function Value({ field, value, isBrief = false }: Props) {
  if (value === undefined || value === null) {
    return <span className="muted">–</span>;
  }
  if (!field.many || !Array.isArray(value)) {
    return <OneValue field={field} value={value} isBrief={isBrief} />;
  }
  const shown: unknown[] = isBrief ? value.slice(0, BRIEF_COUNT) : value;
  return (
    <ul className={isBrief ? 'values brief' : 'values'}>
      {shown.map((item, index) => (
        <li key={index} className={field.type === 'text' || field.type === 'number' ? 'badge' : undefined}>
          <OneValue field={field} value={item} isBrief={isBrief} />
        </li>
      ))}
      {shown.length < value.length && <li className="muted">+{value.length - shown.length}</li>}
    </ul>
  );
}

function OneValue({ field, value, isBrief }: Props) {
  const text = toText(field, value);
  switch (field.type) {
    case 'ref':
      return <RecordLink {...targetOf(field, text)} />;
    case 'blob':
      return <FileValue hash={text} hasPreview={!isBrief} />;
    case 'file':
      return <FileValue {...(value as StoredFile)} hasPreview={!isBrief} />;
    case 'user':
      return <UserValue field={field} id={text} />;
    case 'day':
      return <time dateTime={text}>{text}</time>;
    case 'date':
      return <Time iso={text} />;
    case 'boolean':
      return value === true ? 'Yes' : 'No';
    case 'select':
      return <Badge>{text}</Badge>;
    case 'json':
      return isBrief ? <code className="brief">{stringifyJson(value).slice(0, BRIEF_LENGTH)}</code> : <pre>{text}</pre>;
    default:
      if (field.type === 'url' && /^https?:\/\//i.test(text)) {
        return (
          <a href={text} target="_blank" rel="noopener noreferrer">
            {text}
          </a>
        );
      }
      return <bdi>{isBrief ? text.slice(0, BRIEF_LENGTH) : text}</bdi>;
  }
}

export function Time({ iso }: { iso: string | undefined }) {
  return iso === undefined ? <span className="muted">–</span> : <time dateTime={iso}>{dateText(iso)}</time>;
}
