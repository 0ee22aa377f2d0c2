const ACRONYMS = /\b(id|url|api|sku|vat)\b/g;

/** Turns `unitPrice` and `media_type` into "Unit price" and "Media type". */
export function humanize(name: string): string {
  return name
    .replace(/(\p{Ll}|\d)(\p{Lu})/gu, '$1 $2')
    .replace(/[_-]+/g, ' ')
    .trim()
    .toLowerCase()
    .replace(ACRONYMS, (word) => word.toUpperCase())
    .replace(/^./u, (first) => first.toUpperCase());
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString('en')} ${count === 1 ? one : many}`;
}
