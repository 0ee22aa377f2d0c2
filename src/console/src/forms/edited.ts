/** The parts of a body whose fields were edited. Sending the rest would undo what someone else has changed meanwhile. */
export function edited<N extends string>(body: Partial<Record<N, unknown>>, texts: Record<N, string>, opened: Record<N, string>) {
  return Object.fromEntries(Object.entries(body).filter(([name]) => texts[name as N] !== opened[name as N]));
}
