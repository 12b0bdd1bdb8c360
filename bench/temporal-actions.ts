import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { openTemporal, temporalSettings } from '../client/temporal.js';
import { HOUSEKEEPING_SCHEDULE } from '../workers/namespace.js';
import { workflowIdOf } from '../workflows/messages/workflows.js';
import { printFigure } from './report.js';
import { Cluster } from './rig/cluster.js';
import { startProvider } from './rig/provider.js';

/** The events that Temporal Cloud bills as actions. Heartbeats and retries are billed too, but leave no event. */
const BILLED = [
  'workflowExecutionStartedEventAttributes',
  'workflowExecutionSignaledEventAttributes',
  'activityTaskScheduledEventAttributes',
  'startChildWorkflowExecutionInitiatedEventAttributes',
  'timerStartedEventAttributes',
  'upsertWorkflowSearchAttributesEventAttributes',
] as const;
const SETTLE_MS = 3000;

export function countActions(): Promise<void> {
  return Cluster.use(async (cluster) => {
    const [{ api }, newCustomer] = await Promise.all([cluster.startProduct(), startProvider(cluster)]);
    const temporal = openTemporal(temporalSettings(cluster.env));
    async function actionsOf(workflowId: string): Promise<number> {
      await sleep(SETTLE_MS);
      const { events } = await temporal.workflow.getHandle(workflowId).fetchHistory();
      return (events ?? []).filter((event) => BILLED.some((kind) => event[kind])).length;
    }
    async function count(label: string, workflowId: string, work: () => Promise<unknown>): Promise<void> {
      const before = await actionsOf(workflowId);
      await work();
      printFigure(label, (await actionsOf(workflowId)) - before, 'actions');
    }

    const [small, large, scheduled] = [newCustomer(100), newCustomer(100_000), newCustomer(100)];
    for (const customer of [small, large]) {
      await customer.load(api);
      printFigure(
        `connecting, and a first sync of ${customer.records}`,
        await actionsOf(workflowIdOf({ kind: 'integration', id: customer.id })),
        'actions',
      );
    }
    const editAndTell = () => small.edit().then(() => small.sendWebhook(api));
    await count('a webhook and its sync', workflowIdOf({ kind: 'integration', id: small.id }), editAndTell);
    await scheduled.load(api, { schedule: { every: '1m' } });
    await count('a scheduled sync', workflowIdOf({ kind: 'integration', id: scheduled.id }), () =>
      sleep(60_000),
    );

    const receiver = createServer((_request, response) => response.end()).listen(0, '127.0.0.1');
    await once(receiver, 'listening');
    const url = `http://127.0.0.1:${(receiver.address() as AddressInfo).port}`;
    const endpoint = await api.call<{ id: string }>('POST', '/v1/endpoints', {
      type: 'webhook',
      url,
      events: ['workflow_data_change'],
    });
    await count(
      'delivering a change to an endpoint',
      workflowIdOf({ kind: 'endpoint', id: endpoint.id }),
      editAndTell,
    );
    receiver.close();

    const { recentActions } = (await temporal.schedule.getHandle(HOUSEKEEPING_SCHEDULE).describe()).info;
    printFigure(
      'a housekeeping run',
      await actionsOf(recentActions[0]?.action.workflow.workflowId ?? ''),
      'actions',
    );
    await temporal.connection.close();
  });
}
