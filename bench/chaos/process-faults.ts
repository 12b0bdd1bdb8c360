import { setTimeout as sleep } from 'node:timers/promises';
import { SECOND } from '../../core/duration.js';
import type { Random, SandboxServer } from '../../sandbox/kit/index.js';
import type { Cluster } from '../rig/cluster.js';
import { takeOne } from './customer.js';
import type { Fleet } from './fleet.js';
import { pause } from './loops.js';
import type { Pace } from './pace.js';
import type { Tally } from './tally.js';

/** The heartbeat timeout is 15 s, and Postgres ends an idle transaction after 30 s. */
const FREEZE_MS = [18 * SECOND, 22 * SECOND, 33 * SECOND];
const OUTAGE_MS = [0, 3 * SECOND, 17 * SECOND];
const AIM_MS = 2 * SECOND;

type Fault = [kind: string, strike: () => Promise<void>];

interface Stage {
  cluster: Cluster;
  fleet: Fleet;
  /** Whose requests a fault may be timed by. */
  servers: SandboxServer[];
  random: Random;
  pace: Pace;
  tally: Tally;
}

/** Strikes the processes one at a time, in shuffled rounds. The first round is finished even if the storm is over. */
export async function runProcessFaults(stage: Stage, storm: AbortSignal): Promise<void> {
  const { random, pace, tally } = stage;
  for (let round = 1; round <= pace.rounds && !storm.aborted; round++) {
    for (const faults = faultsOf(stage); faults.length > 0 && (round === 1 || !storm.aborted);) {
      const [kind, strike] = takeOne(random, faults);
      await pause(random.int(SECOND / 2, 2 * SECOND), storm);
      await duringRequest(random.pick(stage.servers), random.pick(['GET', 'POST']), () => {
        tally.count(kind, 'the cluster');
        return strike();
      });
    }
  }
}

function faultsOf({ cluster, fleet, random, pace }: Stage): Fault[] {
  async function killWorker(): Promise<void> {
    await fleet.kill(random.pick(fleet.workers));
    await fleet.replaceKilled();
  }
  async function killServer(): Promise<void> {
    await fleet.kill(fleet.server);
    await fleet.replaceKilled();
  }
  async function freezeWorker(): Promise<void> {
    const worker = random.pick(fleet.workers).process;
    worker.kill('SIGSTOP');
    await sleep(random.pick(FREEZE_MS));
    worker.kill('SIGCONT');
  }
  async function crash(name: 'postgres' | 'temporal'): Promise<void> {
    await cluster.crash(name);
    await sleep(pace.outlastsTimeouts ? random.pick(OUTAGE_MS) : 0);
    await (name === 'postgres' ? cluster.restartPostgres() : cluster.restartTemporal());
  }
  const kills: Fault[] = [
    ['worker killed', killWorker],
    ['server killed', killServer],
    ['Postgres crashed', () => crash('postgres')],
    ['Temporal killed', () => crash('temporal')],
  ];
  if (!pace.outlastsTimeouts) return kills;
  return [
    ...kills,
    ['worker killed', killWorker],
    ['worker frozen', freezeWorker],
    ['Postgres restarted', () => cluster.restartPostgres()],
    ['Temporal restarted', () => cluster.restartTemporal()],
  ];
}

/** The worst moment is between a request and its answer, and chance would seldom find it. */
async function duringRequest(
  server: SandboxServer,
  method: string,
  strike: () => Promise<void>,
): Promise<void> {
  const hold = server.faults.hold({ when: (request) => request.method === method });
  await Promise.race([hold.arrived, sleep(AIM_MS)]);
  await Promise.all([strike(), sleep(100).then(() => hold.release())]);
}
