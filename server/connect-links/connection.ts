/** How a connected link's integration is doing, as far as its visitor is told. */
import { handlingOf } from '../../core/integrations/problems.js';
import type { IntegrationStatus } from '../../core/integrations/status.js';
import type { Notice, OpenState } from '../../core/link-states.js';
import type { ConnectLink } from '../../store/access/connect-links.js';
import { countLiveRecords } from '../../store/sync/records.js';
import { readPending } from '../../store/sync/requests.js';
import type { ServerDependencies } from '../dependencies.js';
import { awaitsJobs, mayChooseJobs } from './jobs.js';
import type { Questions } from './offers.js';
import { modelOfJobs } from './save.js';

export interface Connection {
  id: string;
  token: string;
  lists: { name: string; status: 'read' | 'waiting' | 'failed' }[];
  /** The lists that the credentials were not tried on, and that no sync has reached since. */
  untried: string[];
  notice: Notice | null;
  /** Of a file that has been read: how many records there are now, and how many of them wait to be removed. */
  file: { records: number; held: number } | null;
  hasJobs: boolean;
  /** No job is exposed, and the link cannot be finished, until the visitor has chosen. */
  awaitsJobs: boolean;
}

/** Until that has ended, what is on record is of the earlier credentials or the earlier file. */
export async function readStatus({ db, client }: ServerDependencies, id: string) {
  // In this order, a request that becomes a run between the two reads is seen in the second.
  const isAsked = (await readPending(db, id)).length > 0;
  const status = await client.integrations.get(id);
  const { paused, last_run: run, projection, erasure_owed: erasing } = status;
  const isBusy =
    !paused && (isAsked || run?.status === 'RUNNING' || Boolean(projection?.model) || erasing.length > 0);
  // The run that ended may have done so after its models were read.
  return { isBusy, isAsked, status: isBusy ? status : await client.integrations.get(id) };
}

export async function connectionOf(
  deps: ServerDependencies,
  link: ConnectLink,
  method: Questions['method'] | undefined,
): Promise<{ state: OpenState; connection: Connection }> {
  const { integrationId: id, token } = link.plan;
  const { status, isBusy, isAsked } = await readStatus(deps, id);
  const { model_status: models, last_run: run } = status;
  const isFile = method === 'file' || method === 'sftp';
  // A retry is no news: the list has failed until it is read.
  const isOutdated = isBusy && (isAsked || run?.trigger !== 'retry');
  const lists = models.map(({ model: name, synced_at, problem }): Connection['lists'][number] => {
    const hasFailed = problem && !isOutdated && (problem.kind !== 'not_ready' || isFile);
    const isDue = isBusy && problem !== null;
    return { name, status: hasFailed ? 'failed' : synced_at && !isDue ? 'read' : 'waiting' };
  });
  const named = (wanted: string) => lists.flatMap(({ name, status }) => (status === wanted ? name : []));
  const notice = isOutdated ? null : noticeOfSync(status, named('failed'), method);
  const jobs = mayChooseJobs(link)
    ? modelOfJobs(deps, { provider: status.provider, config: status })
    : undefined;
  const mustChoose = jobs !== undefined && (await awaitsJobs(deps, link));
  const held = models.reduce((sum, model) => sum + model.held, 0);

  function stateOf(): OpenState {
    if (status.paused) return 'paused';
    if (notice?.code === 'refused') return 'refused';
    // Only the first load holds it up. A later sync would take the screen away in mid-choice.
    const isLoading = isBusy && (isFile || run?.trigger === 'initial');
    if (mustChoose && !isLoading && named('read').includes(jobs ?? '')) return 'choose_jobs';
    if (notice) return 'failing';
    if (isBusy || named('waiting').length > 0) return 'syncing';
    return isFile && held > 0 ? 'held' : 'connected';
  }
  const state = stateOf();
  const isRead = isFile && ['held', 'connected', 'choose_jobs'].includes(state);
  const key = { integrationId: id, model: models[0]?.model ?? '' };
  return {
    state,
    connection: {
      id,
      token,
      lists,
      untried: link.progress.untried?.filter((name) => named('waiting').includes(name)) ?? [],
      notice,
      file: isRead ? { records: await countLiveRecords(deps.db, key), held } : null,
      hasJobs: jobs !== undefined,
      awaitsJobs: mustChoose,
    },
  };
}

function noticeOfSync(
  { problem, model_status: models }: IntegrationStatus,
  failed: string[],
  method: Questions['method'] | undefined,
): Notice | null {
  const faults = [problem, ...models.map((model) => model.problem)];
  const fault = faults.find(
    (one) => one && one.kind !== 'removals_held' && (one.kind !== 'not_ready' || failed.length > 0),
  );
  if (!fault) return null;
  if (method === 'file') return { code: 'file_failed' };
  if (fault.kind === 'credentials' && method && method !== 'sftp') return { code: 'refused' };
  if (fault.kind === 'rejected' && method !== 'sftp' && failed.length > 0)
    return { code: 'sync_refused', values: { lists: failed } };
  return { code: handlingOf(fault).needsAttention ? 'sync_stopped' : 'sync_retries' };
}
