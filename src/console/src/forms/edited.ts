/** The parts of a body whose fields were edited. Sending the rest would undo what someone else has changed meanwhile. */
export function edited<B extends object>(body: B, texts: Record<keyof B, string>, opened: Record<keyof B, string>): Partial<B> {
  const isEdited = (name: keyof B) => texts[name] !== opened[name];
  return Object.fromEntries(Object.entries(body).filter(([name]) => isEdited(name as keyof B))) as Partial<B>;
}
