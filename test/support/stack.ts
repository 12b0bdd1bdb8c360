import { afterAll, beforeAll } from '@jest/globals';
import { TestWorkflowEnvironment } from '@temporalio/testing';
import { Runtime } from '@temporalio/worker';
import { ensureSearchAttributes } from '../../client/search-attributes.js';
import { SHARED_LABELS } from '../../core/wakeups.js';
import { readConfig } from '../../workers/config.js';
import { startTemporal } from '../../workers/local/temporal.js';
import { createLog } from '../../workers/log.js';
import { installRuntime } from '../../workers/runtime.js';
import { startServer } from '../../workers/server.js';
import { openServices } from '../../workers/services.js';
import { pollTaskQueues } from '../../workers/worker.js';
import { TASK_QUEUE } from '../../workflows/messages/queues.js';
import { searchAttributesOf } from '../../workflows/messages/search-attributes.js';
import { apiClient } from './api.js';
import { createDatabase, tempDir, uniqueId } from './basics.js';

export const API_KEY = 'test-api-key';

/**
 * The whole product for one test file, on its own database and in its own Temporal namespace. The returned
 * object is filled in before the first test. No Schedule runs: a test that needs housekeeping calls `housekeep`.
 *
 * - `skipsTime`: use the time-skipping server, and `stack.skip('7 days')`. Never signal a workflow just as its
 *   timer is due: unlike a real server, this one then hangs (temporalio/sdk-java#3088).
 * - `ownsTemporal`: start a Temporal server for this file alone, so that a test can stop it.
 * - `worker: false`: the test starts its own, in this process or another.
 * - `env`: variables, or a function that gives them once earlier `beforeAll` hooks have run.
 */
export function useStack({ env = {}, skipsTime = false, worker = true, ownsTemporal = false } = {}) {
  const stack = {
    api: apiClient(() => stack.url, API_KEY),
    query: async (sql, values = []) => (await stack.services.db.query(sql, values)).rows,
    /** An integration's events, oldest first. */
    events: (id, ...types) =>
      stack.query(
        'select id, type, payload from syncline.events where integration_id = $1 and type = any($2) order by seq',
        [id, types],
      ),
    history: (workflowId, runId = undefined) =>
      stack.temporal.workflow.getHandle(workflowId, runId).fetchHistory(),
    housekeep: () =>
      stack.temporal.workflow.execute('housekeepingWorkflow', {
        taskQueue: TASK_QUEUE,
        workflowId: 'housekeeping',
        typedSearchAttributes: searchAttributesOf(SHARED_LABELS),
      }),
    /** Resolves with how much it erased. */
    applyRetention: () =>
      stack.temporal.workflow.execute('retentionWorkflow', { taskQueue: TASK_QUEUE, workflowId: uniqueId() }),
    skip: (duration) => stack.temporalServer.sleep(duration),
    async startWorker() {
      stack.worker = await pollTaskQueues(stack.services);
    },
    async stopWorker() {
      await stack.worker?.stop();
      stack.worker = undefined;
    },
    /** With the same address. It has forgotten everything. */
    async restartTemporal() {
      await stack.temporalServer.stop();
      stack.temporalServer = await startDevServer(Number(stack.env.TEMPORAL_ADDRESS.split(':')[1]));
    },
  };

  beforeAll(async () => {
    const logLevel = process.env.SYNCLINE_LOG_LEVEL ?? 'silent';
    installRuntime(createLog(logLevel));
    if (skipsTime) stack.temporalServer = await startTimeSkipping();
    if (ownsTemporal) stack.temporalServer = await startDevServer();
    stack.env = {
      DATABASE_URL: await createDatabase(),
      TEMPORAL_ADDRESS: stack.temporalServer?.address ?? process.env.TEST_TEMPORAL_ADDRESS,
      TEMPORAL_NAMESPACE: stack.temporalServer ? 'default' : uniqueId(),
      SYNCLINE_API_KEY: API_KEY,
      SYNCLINE_ENCRYPTION_KEY: 'test-encryption-key',
      SYNCLINE_ALLOW_HOSTS: '127.0.0.1/32',
      SYNCLINE_DRAIN_GRACE: '1s',
      SYNCLINE_LOG_LEVEL: logLevel,
      ...(typeof env === 'function' ? await env() : env),
    };
    stack.services = await openServices(readConfig(stack.env));
    stack.client = stack.services.client;
    stack.temporal = stack.client.context.temporal;
    if (!stack.temporalServer) await registerNamespace(stack.temporal);
    await ensureSearchAttributes(stack.temporal);
    if (worker) await stack.startWorker();
    stack.server = await startServer(stack.services, { host: '127.0.0.1', port: 0 });
    stack.url = stack.server.url;
  });

  afterAll(async () => {
    await stack.server?.stop();
    await stack.stopWorker();
    await stack.services?.stop();
    await (skipsTime ? stack.temporalServer?.teardown() : stack.temporalServer?.stop());
    // It ends with its last worker, but a file may have started none.
    await Runtime.instance().shutdown();
  });

  return stack;
}

function startDevServer(port = undefined) {
  return startTemporal({ binary: process.env.SYNCLINE_TEMPORAL_CLI, dir: tempDir(), port, inMemory: true });
}

function registerNamespace({ workflowService, options: { namespace } }) {
  return workflowService.registerNamespace({
    namespace,
    workflowExecutionRetentionPeriod: { seconds: 86_400 },
  });
}

function startTimeSkipping() {
  const executable = { type: 'existing-path', path: process.env.SYNCLINE_TEMPORAL_TEST_SERVER };
  return TestWorkflowEnvironment.createTimeSkipping({ server: { executable } });
}
