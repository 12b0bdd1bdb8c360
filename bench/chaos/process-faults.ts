import { setTimeout as sleep } from 'node:timers/promises';
import { MINUTE, SECOND } from '../../core/duration.js';
import type { Random, SandboxServer } from '../../sandbox/kit/index.js';
import type { Cluster } from '../rig/cluster.js';
import type { Child } from '../rig/processes.js';
import { takeOne, type Customer } from './customer.js';
import type { Fleet } from './fleet.js';
import { fillDisk } from './full-disk.js';
import { pause } from './loops.js';
import type { Pace } from './pace.js';
import type { Tally } from './tally.js';

/** The heartbeat timeout is 15 s, and Postgres ends an idle transaction after 30 s. */
const FREEZE_MS = [18 * SECOND, 22 * SECOND, 33 * SECOND];
const OUTAGE_MS = [0, 3 * SECOND, 17 * SECOND];
const PARTITION_MS = [3 * SECOND, 8 * SECOND, 20 * SECOND];
const AIM_MS = 2 * SECOND;

type Fault = [kind: string, strike: () => Promise<void>];

interface Stage {
  cluster: Cluster;
  fleet: Fleet;
  customers: Customer[];
  /** Whose requests a fault may be timed by. */
  servers: SandboxServer[];
  random: Random;
  pace: Pace;
  tally: Tally;
}

/**
 * Strikes the product's processes and, at the same time, what they stand on. Each side's faults come in shuffled rounds,
 * and the first round is finished even if the storm is over.
 */
export async function runProcessFaults(stage: Stage, storm: AbortSignal): Promise<void> {
  const { random, pace, tally } = stage;
  async function strikeInRounds(faultsOf: (stage: Stage) => Fault[]): Promise<void> {
    for (let round = 1; round <= pace.rounds && !storm.aborted; round++) {
      for (const faults = faultsOf(stage); faults.length > 0 && (round === 1 || !storm.aborted);) {
        const [kind, strike] = takeOne(random, faults);
        await pause(random.int(SECOND / 2, pace.longestCalmMs), storm);
        await duringRequest(random.pick(stage.servers), random.pick(['GET', 'POST']), () => {
          tally.count(kind, 'the cluster');
          return strike();
        });
      }
    }
  }
  await Promise.all([strikeInRounds(productFaults), strikeInRounds(infrastructureFaults)]);
}

function productFaults({ fleet, customers, random, pace }: Stage): Fault[] {
  async function kill(child: Child): Promise<void> {
    // A process that dies with the answer to a refresh takes the only refresh token along, which no client can mend.
    const giveUpAt = Date.now() + 2 * MINUTE;
    while (customers.some(({ isRenewing }) => isRenewing?.()) && Date.now() < giveUpAt) await sleep(100);
    await fleet.kill(child);
    await fleet.replaceKilled();
  }
  async function freezeWorker(): Promise<void> {
    const worker = random.pick(fleet.workers).process;
    worker.kill('SIGSTOP');
    await sleep(random.pick(FREEZE_MS));
    worker.kill('SIGCONT');
  }
  const killWorker: Fault = ['worker killed', () => kill(random.pick(fleet.workers))];
  const kills: Fault[] = [killWorker, ['server killed', () => kill(fleet.server)]];
  return pace.outlastsTimeouts ? [...kills, killWorker, ['worker frozen', freezeWorker]] : kills;
}

function infrastructureFaults({ cluster, random, pace }: Stage): Fault[] {
  const outage = () => sleep(pace.outlastsTimeouts ? random.pick(OUTAGE_MS) : 0);
  async function crash(name: 'postgres' | 'temporal'): Promise<void> {
    await cluster.crash(name);
    await outage();
    await (name === 'postgres' ? cluster.restartPostgres() : cluster.restartTemporal());
  }
  async function partition(name: 'postgres' | 'temporal'): Promise<void> {
    const heal = cluster.relays?.[name].partition();
    await sleep(random.pick(PARTITION_MS));
    heal?.(random.pick(['resume', 'reset']));
  }
  async function runOutOfDisk(): Promise<void> {
    const makeRoom = await fillDisk(cluster.db);
    await sleep(random.pick(PARTITION_MS));
    await makeRoom();
  }
  const crashes: Fault[] = [
    ['Postgres crashed', () => crash('postgres')],
    ['Temporal killed', () => crash('temporal')],
  ];
  if (!pace.outlastsTimeouts) return crashes;
  return [
    ...crashes,
    ['Postgres restarted', () => cluster.restartPostgres()],
    ['Temporal restarted', () => cluster.restartTemporal()],
    ['Postgres cut off', () => partition('postgres')],
    ['Temporal cut off', () => partition('temporal')],
    ['disk full', runOutOfDisk],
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
