import type { ApplicationOutcome, SendState, AwaitingOperator } from '../core/sends.js';
import { about, formSends, urgent } from './activities.js';
import { Lifecycle, showInSearch } from './lifecycle.js';
import { sendWithRetries } from './send.js';

/**
 * The life of one AI Apply application. Its stage is in Postgres, so a fresh start resumes where a lost one stopped.
 * If all goes well, it runs one activity. Returns how it ended.
 */
export async function applicationWorkflow(id: string): Promise<string> {
  const life = new Lifecycle();
  let application: SendState = await send();
  for (;;) {
    showInSearch({ state: application.stage });
    switch (application.stage) {
      case 'QUEUED':
        application = await send();
        break;
      case 'UPSTREAM':
        await life.waitFor('the outcome at Kombo or the ATS', application.checkAt);
        application = await life.runActivity('Asking for the outcome', () => urgent.askKombo(about(id)));
        break;
      case 'QA':
        application = await awaitOperator(application);
        break;
      default:
        return application.stage;
    }
  }

  function send() {
    return sendWithRetries<ApplicationOutcome>(life, id, formSends.sendApplication);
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
