/** Long enough for any browser to have begun the download. */
const KEPT_MILLISECONDS = 60_000;

/** Hands a file to the browser as bare bytes, so that it is saved and never opened as a page of this origin. */
export function saveFile(content: Blob, name: string): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([content], { type: 'application/octet-stream' }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), KEPT_MILLISECONDS);
}
