/** What an operator can ask of an integration from Temporal's UI or CLI. */
import { ActivityFailure, ApplicationFailure, condition, setHandler } from '@temporalio/workflow';
import type { Command } from '../core/integrations/commands.js';
import type { RunResult } from '../core/integrations/summary.js';
import { urgent } from './activities.js';
import type { IntegrationSteps } from './integration-steps.js';
import { historyIsFull } from './lifecycle.js';
import {
  COMMAND_SIGNALS,
  confirmRemovalsUpdate,
  statusQuery,
  syncAndWaitUpdate,
} from './messages/integration.js';

export function serveOperators(integration: IntegrationSteps): void {
  const { id } = integration;
  const signals: Command[] = [];
  let refused: string | null = null;
  const summary = () => (integration.summary === 'deleted' ? undefined : integration.summary);

  /** A command is stored as the API would store it, and then taken like any other. */
  async function give(command: Command, isSignal: boolean) {
    const summary = command.name;
    const answer = await urgent.storeCommand
      .executeWithOptions({ summary }, [{ id, command, isSignal }])
      .catch(asRefusal);
    integration.wake(command.name === 'dataChanged' ? 'webhook' : 'command');
    return answer;
  }

  /** One at a time, in order. A signal merges with an equal one that still waits. */
  async function onSignal(command: Command): Promise<void> {
    if (signals.slice(1).some((other) => JSON.stringify(other) === JSON.stringify(command))) return;
    signals.push(command);
    await condition(() => signals[0] === command);
    refused = await give(command, true).then(
      () => null,
      (error: Error) => `${command.name}: ${error.message}`,
    );
    signals.shift();
  }
  for (const signal of COMMAND_SIGNALS) setHandler(signal, (input) => onSignal({ name: signal.name, input }));

  setHandler<RunResult, [unknown?], typeof syncAndWaitUpdate>(
    syncAndWaitUpdate,
    async (input) => {
      const { requestId = '' } = await give({ name: 'syncNow', input }, false);
      for (;;) {
        const { stepsTaken } = integration;
        const result = await urgent.readRunResult({ id, requestId }).catch(asRefusal);
        if (result) return result;
        await condition(() => historyIsFull() || (integration.stepsTaken > stepsTaken && !summary()?.run));
        if (historyIsFull())
          refuse('The run takes too long to wait for here. It goes on, and `status` follows it.');
      }
    },
    {
      validator() {
        if (summary()?.state === 'PAUSED') refuse(`${id} is paused. Send it the signal resume first.`);
      },
    },
  );

  setHandler<{ confirmed: number }, [unknown?], typeof confirmRemovalsUpdate>(
    confirmRemovalsUpdate,
    async (input) => ({ confirmed: (await give({ name: 'confirmRemovals', input }, false)).confirmed ?? 0 }),
    {
      validator() {
        if (summary()?.phase.name === 'idle' && !integration.isFetching)
          refuse(`${id} holds no removals, so there is nothing to confirm.`);
      },
    },
  );

  setHandler(statusQuery, () => {
    const { state = 'WAITING_FOR_FIRST_SYNC', problem = null, run = null } = summary() ?? {};
    const woken = integration.woken && (integration.woken === 'webhook' ? 'dataChanged' : 'wake');
    return {
      ...integration.status,
      state: integration.isFetching && state !== 'PAUSED' ? 'SYNCING' : state,
      problem,
      run,
      pending: [...signals.map(({ name }) => name), ...(woken ? [woken] : [])],
      refused,
    };
  });
}

function refuse(reason: string): never {
  throw ApplicationFailure.nonRetryable(reason, 'Refused');
}

/** The activity's own failure says only that it failed. */
function asRefusal(error: unknown): never {
  throw error instanceof ActivityFailure && error.cause ? error.cause : error;
}
