import pc from 'picocolors';
import { poll } from '../client/poll.js';
import type { Run } from '../core/integrations/runs.js';
import type { IntegrationStatus } from '../core/integrations/status.js';
import { describeProjection } from '../core/projection/describe.js';
import { path, type Api } from './api.js';
import { fromNow } from './output.js';
import { renderCounts } from './render-difference.js';

const PLAIN_LINE_EVERY_MS = 2000;

type Progress = Pick<IntegrationStatus, 'last_run' | 'projection'>;

function renderProgress({ last_run: run, projection }: Progress): string {
  if (!run) return 'Waiting for a worker …';
  if (projection?.model) return describeProjection(projection);
  const waiting = run.waiting_until ? ` (rate limited; continues ${fromNow(run.waiting_until)})` : '';
  return `${run.remaining_models[0] ?? 'finishing'}: ${run.fetched} fetched, ${renderCounts(run)}${waiting}`;
}

/** Shows a run's progress on stderr until it ends. A failed run fails the command. */
export async function followRun(read: () => Promise<Progress>): Promise<Run> {
  const { stderr } = process;
  let shownAt = Date.now();
  const finished = await poll(async () => {
    const progress = await read();
    const run = progress.last_run;
    if (run && run.status !== 'RUNNING') return run;
    if (stderr.isTTY) stderr.write(`\r\x1b[K${pc.dim(renderProgress(progress))}`);
    else if (Date.now() - shownAt > PLAIN_LINE_EVERY_MS) {
      shownAt = Date.now();
      stderr.write(`${renderProgress(progress)}\n`);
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
  return followRun(async () => {
    const { run } = await api.call<SyncRequest>('GET', path`/v1/integrations/${id}/sync/${requestId}`);
    const status = run?.finished_at
      ? null
      : await api.call<IntegrationStatus>('GET', path`/v1/integrations/${id}`);
    return { last_run: run, projection: status?.projection ?? null };
  });
}
