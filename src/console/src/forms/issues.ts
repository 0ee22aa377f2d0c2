import { RelateError } from '@relate-functions/client';

export interface Issue {
  path: string;
  message: string;
}

/** Input that cannot even be sent, such as a number that is none. */
export class InputError extends Error {
  constructor(readonly issues: Issue[]) {
    super(issues.map((issue) => issue.message).join(' '));
  }
}

/** What an error says about particular fields. */
export function issuesOf(error: unknown): Issue[] {
  if (error instanceof RelateError) {
    const { issues, field, message } = error.details;
    return issues ?? (field === undefined ? [] : [{ path: field, message }]);
  }
  return error instanceof InputError ? error.issues : [];
}

/** Whether the issue is about the field, or about something within it, such as `events[2]`. */
export function concerns({ path }: Issue, name: string): boolean {
  return path.split(/[.[]/)[0] === name;
}
