import { ConnectionError } from './errors.js';
import { Deadline, throwIfAborted } from './waiting.js';

/** The server sends an event more often than this, so a longer silence is a dead connection. */
const LONGEST_SILENCE = 60_000;

/** Reads the data of each server-sent event. `EventSource` will not do, as it cannot send a token. */
export async function* readEvents(response: Response, signal?: AbortSignal): AsyncGenerator<string, void> {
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
      yield* blocks.map(dataOf).filter((data) => data !== '');
    }
    throwIfAborted(signal);
  } finally {
    deadline.end();
    cancel();
  }
}

function dataOf(event: string): string {
  const lines = event.split('\n').filter((line) => line.startsWith('data:'));
  return lines.map((line) => line.replace(/^data: ?/, '')).join('\n');
}
