import { getExternalWorkflowHandle, setCurrentDetails, setHandler } from '@temporalio/workflow';
import { waitFor } from '../long-running.js';
import { changedSignal, POSTINGS_WORKFLOW_ID } from '../messages/apply.js';
import { sendApplication, watchApplication } from './steps.js';

/**
 * Sends an application, or sees it through QA, until its status is final. Its stage is in Postgres, so a
 * fresh start resumes where a lost one stopped. If all goes well, it runs one activity.
 */
export async function applicationWorkflow(applicationId: string): Promise<void> {
  let hasChanged = false;
  setHandler(changedSignal, () => void (hasChanged = true));

  for (let next = 'send'; ;) {
    hasChanged = false;
    setCurrentDetails(next === 'send' ? 'Sending' : 'Checking');
    const activity = next === 'send' ? sendApplication : watchApplication;
    const step = await activity({ applicationId, now: Date.now() });
    if (step.next === 'end') return;
    if (step.postingNeedsCheck) await wakePostings();
    await waitFor(step, () => hasChanged);
    next = step.next;
  }
}

async function wakePostings(): Promise<void> {
  // If that workflow is lost, housekeeping starts it, and it finds the request in Postgres.
  await getExternalWorkflowHandle(POSTINGS_WORKFLOW_ID)
    .signal(changedSignal)
    .catch(() => {});
}
