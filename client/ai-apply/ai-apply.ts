import { findPendingApplications } from '../../store/apply/applications.js';
import { surveyPostings } from '../../store/apply/posting-checks.js';
import {
  APPLICATION_WORKFLOW,
  applicationWorkflowId,
  changedSignal,
  POSTINGS_WORKFLOW,
  POSTINGS_WORKFLOW_ID,
} from '../../workflows/messages/apply.js';
import type { ClientContext } from '../context.js';
import { Doorbell } from '../doorbell.js';
import { restartLost } from '../lost-workflows.js';
import { signalWithStart } from '../temporal.js';
import { Applications } from './applications.js';
import { Postings } from './postings.js';
import { Qa } from './qa.js';

const postingsWorkflowId = () => POSTINGS_WORKFLOW_ID;

export class AiApply {
  readonly postings: Postings;
  readonly qa: Qa;
  /** @internal */
  readonly applications: Applications;
  private readonly postingsBell: Doorbell;
  private readonly applicationsBell: Doorbell;

  constructor(private readonly context: ClientContext) {
    const bellOf = (type: string, workflowIdOf: (id: string) => string) =>
      new Doorbell(
        (id) => signalWithStart(context.temporal, type, workflowIdOf(id), id, changedSignal),
        context.onError,
      );
    this.postingsBell = bellOf(POSTINGS_WORKFLOW, postingsWorkflowId);
    this.applicationsBell = bellOf(APPLICATION_WORKFLOW, applicationWorkflowId);
    this.postings = new Postings(context.db, () => this.postingsBell.ring(POSTINGS_WORKFLOW_ID));
    this.applications = new Applications(context.db, this.applicationsBell);
    this.qa = new Qa(context.db, this.applicationsBell);
  }

  /** @internal Housekeeping calls this each minute. It also sends lost signals. Returns how many workflows it started. */
  async restartLostWorkflows(): Promise<number> {
    const { db, temporal } = this.context;
    const postings = await surveyPostings(db);
    const pending = await findPendingApplications(db);
    const parsers = postings.exist ? [POSTINGS_WORKFLOW_ID] : [];
    const applicationIds = pending.map(({ id }) => id);
    const restarted =
      (await restartLost(temporal, POSTINGS_WORKFLOW, postingsWorkflowId, parsers)) +
      (await restartLost(temporal, APPLICATION_WORKFLOW, applicationWorkflowId, applicationIds));

    if (postings.haveWork) this.postingsBell.ring(POSTINGS_WORKFLOW_ID);
    for (const { id, signalOwed } of pending) if (signalOwed) this.applicationsBell.ring(id);
    return restarted;
  }

  /** @internal */
  async close(): Promise<void> {
    await Promise.all([this.postingsBell.close(), this.applicationsBell.close()]);
  }
}
