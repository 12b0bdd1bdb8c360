import { condition, continueAsNew } from '@temporalio/workflow';
import { formReads, urgent } from './activities.js';
import { historyIsFull, Lifecycle } from './lifecycle.js';

/**
 * Reads new postings and checks known ones again. It is the only workflow that does, so its slots limit all
 * workers together. Each slot's activity reads posting after posting from the queue in Postgres.
 */
export async function postingsWorkflow(): Promise<void> {
  const life = new Lifecycle();
  const busy = new Set<number>();

  async function work(slot: number): Promise<void> {
    busy.add(slot);
    await formReads.parsePostings({ slot, now: Date.now() });
    busy.delete(slot);
    life.wake('command');
  }

  for (;;) {
    const plan = await life.runActivity('Planning', () =>
      urgent.planParsing({ busy: [...busy], now: Date.now() }),
    );
    for (const slot of plan.start) void work(slot);

    if (busy.size < plan.concurrency) await life.waitFor('a posting to fall due', plan.wakeAt);
    else {
      life.show('Waiting for a free slot');
      await condition(() => busy.size < plan.concurrency);
    }

    if (historyIsFull(plan.historyLimit)) {
      await condition(() => busy.size === 0);
      await continueAsNew<typeof postingsWorkflow>();
    }
  }
}
