import { setMaxListeners } from 'node:events';
import { poll } from '../../client/poll.js';
import { MINUTE, SECOND } from '../../core/duration.js';
import { createRandom } from '../../sandbox/kit/index.js';
import { runProcessFaults } from './process-faults.js';
import { RequestFaults, type RequestFault, type Target } from './request-faults.js';
import type { World } from './world.js';

const COMMON: RequestFault[] = ['429', '5xx', 'cut body', 'dropped connection', 'hang'];
/** A write that outlasts the timeout could land after the run's short search for it, so only reads do. */
const READ_TIMEOUT = { ms: MINUTE, method: 'GET' };

/** Keeps data changing and applications coming until that many faults have fired, and then ends every fault. */
export async function runStorm(
  world: World,
  seed: string,
  faults: number,
  isUpgraded: boolean,
): Promise<void> {
  const { pace, tally, churn, applicants } = world;
  const storm = new AbortController();
  setMaxListeners(0, storm.signal);
  const targets = targetsOf(world);
  const servers = targets.filter(({ timeout }) => timeout).map(({ server }) => server);
  const traffic = Promise.all([
    churn.run(storm.signal),
    applicants.run(storm.signal),
    ...targets.map((target) =>
      new RequestFaults(target, createRandom(`${seed} ${target.name}`), pace, tally, storm.signal).run(),
    ),
  ]);
  const random = createRandom(`${seed} processes`);
  async function strikeProcessesUntil(count: number): Promise<void> {
    const enough = new AbortController();
    await Promise.all([
      poll(() => Promise.resolve(tally.total >= count || undefined), storm.signal).finally(() =>
        enough.abort(),
      ),
      runProcessFaults({ ...world, servers, random }, enough.signal),
    ]);
  }
  async function strike(): Promise<void> {
    if (isUpgraded) {
      await strikeProcessesUntil(faults / 2);
      tally.count('upgrade', 'the cluster');
      await world.fleet.upgrade();
    }
    await strikeProcessesUntil(faults);
  }
  try {
    await Promise.race([strike(), traffic]);
  } finally {
    storm.abort();
  }
  await traffic;
}

function targetsOf({ customers, employers, subscribers }: World): Target[] {
  const providers = customers.flatMap(({ id, sandbox, oauth, readsBy: method = 'GET' }): Target[] => {
    if (!sandbox) return [];
    // Three in a row use up the retries within a run, and so fail it.
    const api = { name: id, server: sandbox, kinds: COMMON, burst: 3, timeout: { ...READ_TIMEOUT, method } };
    if (!oauth) return [api];
    return [
      { ...api, kinds: [...COMMON, 'expired token'], expireTokens: oauth.expireTokens },
      // A lost answer would take the only refresh token with it, which no client can mend.
      { name: `${id} tokens`, server: oauth.server, kinds: ['429', '5xx'], burst: 1 },
    ];
  });
  return [
    ...providers,
    ...Object.entries(employers).map(([name, { server, kinds }]): Target => ({
      name,
      server,
      kinds: [...COMMON, ...kinds],
      burst: 2,
      timeout: READ_TIMEOUT,
    })),
    ...subscribers.receivers.map((server, index) => ({
      name: `receiver ${index + 1}`,
      server,
      kinds: COMMON,
      burst: 2,
      timeout: { ms: 15 * SECOND, method: 'POST' },
    })),
  ];
}
