/** A signal or an Update from Temporal's UI or CLI is the same command as the API's, and goes through the same client. */
import { ApplicationFailure } from '@temporalio/activity';
import { ConflictError, InputError, messageOf, NotFoundError } from '../core/errors.js';
import { COMMAND_INPUTS, type Command } from '../core/integrations/commands.js';
import type { Run } from '../core/integrations/runs.js';
import { briefOf, type RunResult } from '../core/integrations/summary.js';
import { parseInput } from '../core/validation.js';

/** The part of the client that this needs. */
export interface Commander {
  integrations: {
    sync(id: string, options: { full?: boolean }): Promise<string>;
    dataChanged(id: string, options: { changed?: string[] }): Promise<unknown>;
    setPaused(id: string, paused: boolean, askedAt?: Date): Promise<void>;
    confirmRemovals(id: string, options: { model?: string; askedAt?: Date }): Promise<number>;
    runOf(id: string, requestId: string): Promise<Run | undefined>;
  };
  /** When Temporal received the integration's latest signal of this name. */
  timeOfSignal(id: string, name: string): Promise<Date | undefined>;
}

/** Our refusals are safe to show, and no retry would change them. */
function failIfRefused(error: unknown): never {
  const isRefusal = [InputError, ConflictError, NotFoundError].some((type) => error instanceof type);
  throw isRefusal ? ApplicationFailure.nonRetryable(messageOf(error), 'Refused') : error;
}

export function commandActivities({ integrations, ...commander }: Commander) {
  async function give(id: string, { name, input }: Command, isSignal: boolean) {
    // A signal may have waited for a worker, so what counts is when it was sent.
    const askedAt = async () => (isSignal ? commander.timeOfSignal(id, name) : undefined);
    switch (name) {
      case 'syncNow':
        return { requestId: await integrations.sync(id, parseInput(COMMAND_INPUTS.syncNow, input)) };
      case 'dataChanged':
        await integrations.dataChanged(id, parseInput(COMMAND_INPUTS.dataChanged, input));
        return {};
      case 'confirmRemovals': {
        const options = parseInput(COMMAND_INPUTS.confirmRemovals, input);
        return {
          confirmed: await integrations.confirmRemovals(id, { ...options, askedAt: await askedAt() }),
        };
      }
      case 'pause':
      case 'resume':
        await integrations.setPaused(id, name === 'pause', await askedAt());
        return {};
    }
  }

  return {
    storeCommand: (input: {
      id: string;
      command: Command;
      isSignal: boolean;
    }): Promise<{ requestId?: string; confirmed?: number }> =>
      give(input.id, input.command, input.isSignal).catch(failIfRefused),

    /** Null until the run that serves the request has ended. */
    async readRunResult({ id, requestId }: { id: string; requestId: string }): Promise<RunResult | null> {
      const run = await integrations.runOf(id, requestId).catch(failIfRefused);
      if (!run || run.status === 'RUNNING') return null;
      const { status, fetched, added, changed, removed, held, error } = run;
      return {
        id: run.id,
        status,
        fetched,
        added,
        changed,
        removed,
        held,
        problem: error && briefOf(error),
      };
    },
  };
}
