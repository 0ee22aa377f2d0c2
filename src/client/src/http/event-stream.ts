import { ConnectionError } from './errors.js';
import { Deadline, throwIfAborted } from './waiting.js';

export interface ServerEvent {
  event: string;
  data: string;
}

/** The server sends a comment more often than this, so a longer silence is a dead connection. */
const LONGEST_SILENCE = 60_000;

/** Reads server-sent events from a reply. `EventSource` will not do, as it cannot send a token. */
export async function* readEvents(response: Response, signal?: AbortSignal): AsyncGenerator<ServerEvent, void> {
  if (!response.body) {
    throw new TypeError("This platform's fetch cannot stream a reply. Use the 'poll' transport.");
  }
  const reader = response.body.getReader();
  const decoder = new TextDecoder();
  const deadline = new Deadline(LONGEST_SILENCE, signal);
  const cancel = () => void reader.cancel().catch(() => undefined);
  deadline.signal.addEventListener('abort', cancel);
  try {
    let unfinished = '';
    while (!deadline.signal.aborted) {
      const chunk = await reader.read().catch((cause: unknown) => {
        throw new ConnectionError('The stream of changes broke off.', { cause });
      });
      if (chunk.done) {
        break;
      }
      deadline.restart();
      const blocks = (unfinished + decoder.decode(chunk.value, { stream: true })).split('\n\n');
      unfinished = blocks.pop() ?? '';
      yield* blocks.map(toEvent).filter(({ data }) => data !== '');
    }
    throwIfAborted(signal);
  } finally {
    deadline.end();
    cancel();
  }
}

function toEvent(block: string): ServerEvent {
  const lines = block.split('\n');
  const valuesOf = (name: string) =>
    lines.filter((line) => line.startsWith(`${name}:`)).map((line) => line.slice(name.length + 1).replace(/^ /, ''));
  return { event: valuesOf('event')[0] ?? 'message', data: valuesOf('data').join('\n') };
}
