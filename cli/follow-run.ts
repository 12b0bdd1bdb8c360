import pc from 'picocolors';
import { poll } from '../client/poll.js';
import type { Run } from '../core/integrations/runs.js';
import { path, type Api } from './api.js';
import { fromNow } from './output.js';
import { renderCounts } from './render-difference.js';

const PLAIN_LINE_EVERY_MS = 2000;

function renderProgress(run: Run | null): string {
  if (!run) return 'Waiting for a worker …';
  const waiting = run.waiting_until ? ` (rate limited; continues ${fromNow(run.waiting_until)})` : '';
  return `${run.remaining_models[0] ?? 'finishing'}: ${run.fetched} fetched, ${renderCounts(run)}${waiting}`;
}

/** Shows a run's progress on stderr until it ends. A failed run fails the command. */
export async function followRun(read: () => Promise<Run | null>): Promise<Run> {
  const { stderr } = process;
  let shownAt = Date.now();
  const finished = await poll(async () => {
    const run = await read();
    if (run && run.status !== 'RUNNING') return run;
    if (stderr.isTTY) stderr.write(`\r\x1b[K${pc.dim(renderProgress(run))}`);
    else if (Date.now() - shownAt > PLAIN_LINE_EVERY_MS) {
      shownAt = Date.now();
      stderr.write(`${renderProgress(run)}\n`);
    }
    return undefined;
  });
  if (stderr.isTTY) stderr.write('\r\x1b[K');
  if (finished.status === 'FAILED' && finished.error?.kind !== 'not_ready') process.exitCode = 1;
  return finished;
}

export interface SyncRequest {
  request_id: string;
  run: Run | null;
}

/** The same for the run that serves a request. */
export function followRequest(api: Api, id: string, requestId: string): Promise<Run> {
  return followRun(
    async () => (await api.call<SyncRequest>('GET', path`/v1/integrations/${id}/sync/${requestId}`)).run,
  );
}
