import { setTimeout as sleep } from 'node:timers/promises';
import type { Client } from '@temporalio/client';
import { openTemporal, temporalSettings } from '../../client/temporal.js';
import { SECOND } from '../../core/duration.js';
import type { Cluster } from '../rig/cluster.js';
import type { Applicants } from './applicants.js';
import type { Churn } from './churn.js';
import type { Fleet } from './fleet.js';
import type { Pace } from './pace.js';

interface Stage {
  cluster: Cluster;
  fleet: Fleet;
  churn: Churn;
  applicants: Applicants;
  pace: Pace;
}

/**
 * Leaves work for every integration and desk that only the old Temporal was told of, and erases that Temporal.
 * The changes and outcomes that follow are the endpoint's work.
 */
export async function wipeTemporal(
  { cluster, fleet, churn, applicants, pace }: Stage,
  whileEmpty?: (temporal: Client) => Promise<unknown>,
): Promise<void> {
  // A worker that lives through it has to notice the loss by itself, which takes up to a minute.
  for (const worker of fleet.workers)
    if (pace.outlastsTimeouts) worker.process.kill('SIGSTOP');
    else await fleet.kill(worker);
  await churn.changeEachCustomer();
  await applicants.leaveOnePendingAtEachDesk();
  // The server sends its signals, and then dies, so that it has none left for the new Temporal.
  await sleep(SECOND);
  await fleet.kill(fleet.server);
  await cluster.restartTemporal({ wipe: true });

  const temporal = openTemporal(temporalSettings(cluster.env));
  try {
    const { count } = await temporal.workflow.count();
    if (count > 0) throw new Error(`Temporal still has ${count} workflows after the wipe`);
    await whileEmpty?.(temporal);
  } finally {
    await temporal.connection.close();
  }
  for (const worker of fleet.workers) worker.process.kill('SIGCONT');
  await fleet.replaceKilled();
}
