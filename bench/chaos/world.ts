import { setMaxListeners } from 'node:events';
import type { Api } from '../../cli/api.js';
import { startJobBoardSandbox, type JobBoardSandbox } from '../../sandbox/careers/index.js';
import { createRandom } from '../../sandbox/kit/index.js';
import { reservePort } from '../../workers/local/ports.js';
import type { Cluster } from '../rig/cluster.js';
import { Applicants } from './applicants.js';
import type { Records } from './checks.js';
import { Churn } from './churn.js';
import type { Customer } from './customer.js';
import { atsDesks, openAiApplyDesk } from './desks.js';
import { Fleet } from './fleet.js';
import { startHarvest } from './harvest.js';
import { readMirror, readUnifiedLists } from './inspector.js';
import { startKombo } from './kombo.js';
import type { Pace } from './pace.js';
import { subscribe, type Subscribers } from './subscribers.js';
import type { Tally } from './tally.js';

/** The product, past its first syncs, and all that surrounds it. */
export interface World {
  cluster: Cluster;
  fleet: Fleet;
  api: Api;
  pace: Pace;
  tally: Tally;
  customers: Customer[];
  board: JobBoardSandbox;
  subscribers: Subscribers;
  churn: Churn;
  applicants: Applicants;
  /** The mirror before any change. */
  baseline: Records;
  /** The same two, for the unified view. */
  unified: { subscribers: Subscribers; baseline: Records };
  close(): Promise<void>;
}

export async function buildWorld(cluster: Cluster, seed: string, pace: Pace, tally: Tally): Promise<World> {
  const fleet = new Fleet(cluster, await reservePort(), pace.workers);
  const { api } = fleet.server;
  const customers = await Promise.all([
    startKombo('HRIS', seed, api.url),
    startKombo('ATS', seed, api.url),
    startHarvest('own', seed, api.url),
    startHarvest('partner', seed, api.url),
  ]);
  const board = await startJobBoardSandbox();
  await fleet.ready();
  const [aiApply] = await Promise.all([
    openAiApplyDesk(api, board),
    ...customers.map((customer) => connect(api, customer)),
  ]);
  const [subscribers, unifiedSubscribers] = [await subscribe(api, 'raw'), await subscribe(api, 'unified')];
  const ending = new AbortController();
  setMaxListeners(0, ending.signal);

  return {
    cluster,
    fleet,
    api,
    pace,
    tally,
    customers,
    board,
    subscribers,
    churn: new Churn(customers, createRandom(`${seed} changes`), tally, ending.signal),
    applicants: new Applicants(
      [aiApply, ...atsDesks(api, customers)],
      createRandom(`${seed} applicants`),
      ending.signal,
    ),
    baseline: await readMirror(api, customers),
    unified: { subscribers: unifiedSubscribers, baseline: await readUnifiedLists(api, customers) },
    async close() {
      ending.abort();
      await Promise.all(
        [subscribers, unifiedSubscribers, board, ...customers.map(({ sandbox }) => sandbox)].map((part) =>
          part.close(),
        ),
      );
    },
  };
}

async function connect(api: Api, { id, models, config }: Customer): Promise<void> {
  await api.call('POST', '/v1/integrations', { id, models, ...config });
  const run = await api.call<{ status: string }>('POST', `/v1/integrations/${id}/sync`, { wait: true });
  if (run.status !== 'SUCCEEDED') throw new Error(`The first sync of ${id} failed: ${JSON.stringify(run)}`);
}
