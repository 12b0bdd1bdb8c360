import pc from 'picocolors';
import { CursorExpiredError } from '../client/realtime/protocol.js';
import { Realtime } from '../client/realtime/realtime.js';
import { InputError, messageOf } from '../core/errors.js';
import type { ChangeMessage } from '../core/events.js';
import { stringifyJson } from '../core/json.js';
import type { ChangeView } from '../core/unified/lists.js';
import { renderDifference } from './render-difference.js';

type Change = Pick<ChangeMessage, 'workflowId' | 'createdAt' | 'differences'> & { _cursor?: string };

export function printChange(change: Change, { json }: { json?: boolean }): void {
  if (json) return console.log(stringifyJson(change));
  const heading = `${pc.dim(change.createdAt)} ${pc.bold(change.workflowId)}`;
  console.log([heading, ...change.differences.map(renderDifference)].join('\n'));
}

/** Prints changes as they happen, until the returned client is closed. */
export async function followChanges(
  server: { url: string; apiKey: string },
  options: { ids?: string[]; cursor?: string; json?: boolean; view?: ChangeView },
): Promise<Realtime> {
  const { url, apiKey } = server;
  const realtime = new Realtime({ url, apiKey, cursor: options.cursor, view: options.view });
  realtime.onEvent(({ type, message, _cursor }) => {
    if (type !== 'workflow_data_change') return;
    if (!options.ids?.length || options.ids.includes(message.workflowId))
      printChange({ ...message, _cursor }, options);
  });
  realtime.onError((error) => {
    if (error instanceof CursorExpiredError || error instanceof InputError)
      console.error(pc.yellow(error.message));
  });
  await realtime.connect().catch((error: unknown) => {
    throw error instanceof InputError
      ? error
      : new InputError(`Cannot follow ${url}: ${messageOf(error)}. Check that it is running.`);
  });
  return realtime;
}
