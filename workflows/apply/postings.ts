import { condition, continueAsNew, setHandler } from '@temporalio/workflow';
import { historyIsFull, waitFor } from '../long-running.js';
import { changedSignal } from '../messages/apply.js';
import { parsePostings, planParsing } from './steps.js';

/**
 * Reads new postings and checks known ones again. It is the only workflow that does, so its slots limit all
 * workers together. Each slot's activity reads posting after posting from the queue in Postgres.
 */
export async function postingsWorkflow(): Promise<void> {
  const busy = new Set<number>();
  let hasChanged = false;
  setHandler(changedSignal, () => void (hasChanged = true));

  async function work(slot: number): Promise<void> {
    busy.add(slot);
    await parsePostings({ slot, now: Date.now() });
    busy.delete(slot);
    hasChanged = true;
  }

  for (;;) {
    hasChanged = false;
    const plan = await planParsing({ busy: [...busy], now: Date.now() });
    for (const slot of plan.start) void work(slot);

    if (busy.size >= plan.concurrency)
      await waitFor({ at: null, why: 'a free slot' }, () => busy.size < plan.concurrency);
    else await waitFor({ at: plan.wakeAt, why: 'a posting to fall due' }, () => hasChanged);

    if (historyIsFull(plan.historyLimit)) {
      await condition(() => busy.size === 0);
      await continueAsNew<typeof postingsWorkflow>();
    }
  }
}
