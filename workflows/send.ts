import { continueAsNew } from '@temporalio/workflow';
import type { AwaitingOperator, SendState } from '../core/sends/state.js';
import { about, formSends, sends, urgent } from './activities.js';
import { historyIsFull, Lifecycle, showInSearch } from './lifecycle.js';

export const writeWorkflow = (id: string) => sendLifecycle(id, sends.sendWrite);
export const applicationWorkflow = (id: string) => sendLifecycle(id, formSends.sendApplication);

/**
 * The life of one write or application. Its stage is in Postgres, so a fresh start resumes where a lost one stopped.
 * If all goes well, it runs one activity. Returns how it ended.
 */
async function sendLifecycle(id: string, attempt: typeof sends.sendWrite): Promise<string> {
  const life = new Lifecycle();
  let state = await send();
  for (;;) {
    showInSearch({ state: state.stage });
    switch (state.stage) {
      case 'QUEUED':
        state = await send();
        break;
      case 'UPSTREAM':
        await life.waitFor('the outcome at Kombo or the ATS', state.checkAt);
        state = await life.runActivity('Asking for the outcome', () => urgent.askKombo(about(id)));
        break;
      case 'QA':
        state = await awaitOperator(state);
        break;
      case 'UNKNOWN':
        await life.waitFor("an operator's decision", null);
        state = await send();
        break;
      default:
        return state.stage;
    }
  }

  /** Tries until it is out of our hands. */
  async function send(): Promise<SendState> {
    showInSearch({ state: 'QUEUED' });
    for (;;) {
      const result = await life.runActivity('Sending', () => attempt(about(id)));
      if (result.stage !== 'QUEUED') return result;
      await life.waitFor(result.waitsFor, result.until);
      if (historyIsFull()) await continueAsNew(id);
    }
  }

  /** An operator retries it, marks it as submitted or fails it. If none does, it fails at the deadline. */
  async function awaitOperator({ cause, remindAt, deadline }: AwaitingOperator): Promise<SendState> {
    life.notes = [`Why it is in QA: ${cause.replace('_', ' ')}.`];
    const isOverdue = await (remindAt === null
      ? life.waitFor('an operator, or the QA deadline', deadline)
      : life.waitFor('an operator, or the QA reminder', remindAt));
    life.notes = [];

    if (!isOverdue)
      return life.runActivity("Reading the operator's decision", () => urgent.readDecision(about(id)));
    if (remindAt !== null)
      return life.runActivity('Reminding the operators', () => urgent.remindOperators(about(id)));
    return life.runActivity('Failing at the deadline', () => urgent.failAtDeadline(about(id)));
  }
}
