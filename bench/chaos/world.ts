import { setMaxListeners } from 'node:events';
import type { Api } from '../../cli/api.js';
import { startCareersSandbox, startJobBoardSandbox } from '../../sandbox/careers/index.js';
import { createRandom, type SandboxServer } from '../../sandbox/kit/index.js';
import { startPersonioSandbox } from '../../sandbox/personio/index.js';
import { reservePort } from '../../workers/local/ports.js';
import type { Cluster } from '../rig/cluster.js';
import { openBoardDesk, openBrowserDesk, openConnectorDesk } from './ai-apply-desks.js';
import { Applicants } from './applicants.js';
import { startCareersBoard } from './careers-board.js';
import type { Records } from './checks.js';
import { Churn } from './churn.js';
import type { Customer } from './customer.js';
import { jobDesks, noteDesks } from './desks.js';
import { startPagedFeed } from './feed.js';
import { Fleet } from './fleet.js';
import { startHarvest } from './harvest.js';
import { scimCustomer, startWorkday, uploadCustomer } from './hr-systems.js';
import { readMirror, readUnifiedLists } from './inspector.js';
import { startKombo } from './kombo.js';
import type { Pace } from './pace.js';
import type { RequestFault } from './request-faults.js';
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
  /** Where AI Apply sends to, by name, with the faults that are particular to each. */
  employers: Record<string, { server: SandboxServer; kinds: RequestFault[] }>;
  subscribers: Subscribers;
  churn: Churn;
  applicants: Applicants;
  /** The mirror before any change. */
  baseline: Records;
  /** The same two, for the unified view. */
  unified?: { subscribers: Subscribers; baseline: Records };
  close(): Promise<void>;
}

/** A world that starts on an earlier release, `from`, has only what that release could do. */
export async function buildWorld(
  cluster: Cluster,
  { seed, pace, tally, from }: { seed: string; pace: Pace; tally: Tally; from?: string },
): Promise<World> {
  const [isUpgraded, isFirstRelease] = [from !== undefined, from === '0.1.0'];
  const fleet = new Fleet(cluster, await reservePort(), pace.workers);
  const { api } = fleet.server;
  const customers = await Promise.all([
    startKombo('HRIS', seed, api.url),
    startKombo('ATS', seed, api.url),
    startHarvest('own', seed, api.url),
    startHarvest('partner', seed, api.url),
    ...(isFirstRelease ? [] : [startPagedFeed()]),
    ...(isUpgraded ? [] : [startWorkday(api), scimCustomer(api), uploadCustomer(api), startCareersBoard()]),
  ]);
  const [board, careers] = [await startJobBoardSandbox(), await startCareersSandbox()];
  const personio = await startPersonioSandbox();
  await fleet.ready();
  await Promise.all(customers.map((customer) => connect(api, customer)));
  const desks = [
    await openBoardDesk(api, board),
    ...(pace.outlastsTimeouts ? [await openBrowserDesk(api, careers)] : []),
    ...(isUpgraded ? [] : [await openConnectorDesk(api, personio)]),
    ...customers.flatMap((customer) =>
      isFirstRelease
        ? jobDesks(api, customer).slice(0, 1)
        : [...jobDesks(api, customer), ...noteDesks(api, customer)],
    ),
  ];
  const subscribers = await subscribe(api, 'raw', isUpgraded);
  // An upgrade corrects unified records without a change, so the changes cannot rebuild them.
  const unified = isUpgraded
    ? undefined
    : {
        subscribers: await subscribe(api, 'unified', isUpgraded),
        baseline: await readUnifiedLists(api, customers),
      };
  const channels = [subscribers, unified?.subscribers].flatMap((some) => Object.values(some?.channels ?? {}));
  for (const { staff } of customers) if (staff) staff.channels = channels;
  const ending = new AbortController();
  setMaxListeners(0, ending.signal);

  return {
    cluster,
    fleet,
    api,
    pace,
    tally,
    customers,
    employers: {
      board: { server: board, kinds: ['polite refusal', 'lost answer'] },
      careers: { server: careers, kinds: isUpgraded ? ['lost answer'] : ['polite refusal', 'lost answer'] },
      personio: { server: personio, kinds: ['lost answer'] },
    },
    subscribers,
    churn: new Churn(customers, createRandom(`${seed} changes`), tally, ending.signal),
    applicants: new Applicants(desks, createRandom(`${seed} applicants`), ending.signal),
    baseline: await readMirror(api, customers),
    unified,
    async close() {
      ending.abort();
      const parts = [
        subscribers,
        board,
        careers,
        personio,
        ...customers.flatMap(({ sandbox }) => sandbox ?? []),
      ];
      await Promise.all([...parts.map((part) => part.close()), unified?.subscribers.close()]);
    },
  };
}

async function connect(api: Api, { id, models, config, setUp }: Customer): Promise<void> {
  await api.call('POST', '/v1/integrations', { id, models, ...config });
  await setUp?.();
  const run = await api.call<{ status: string }>('POST', `/v1/integrations/${id}/sync`, { wait: true });
  if (run.status !== 'SUCCEEDED') throw new Error(`The first sync of ${id} failed: ${JSON.stringify(run)}`);
}
