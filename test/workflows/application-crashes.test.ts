import { expect, test } from '@jest/globals';
import { TASK_QUEUE } from '../../workflows/messages/queues.js';
import { useApply } from '../support/ai-apply.js';
import { eventually } from '../support/basics.js';
import { startWorkerProcess } from '../support/command.js';
import { useStack } from '../support/stack.js';

const stack = useStack({ worker: false });
const apply = useApply(stack);
const { post, attempt, reaches } = apply;

/** Applies to a new post, and resolves once the board holds the application's `isRead` or `isSend` request. */
async function heldAt(request) {
  const added = await apply.addJob();
  const hold = apply.board.faults.hold({ when: added[request] });
  const application = await apply.to(added.posting);
  await hold.arrived;
  return { ...added, hold, application };
}

// One death for all steps, since Temporal takes a heartbeat timeout to notice each.
test('a worker that is killed at any step never causes a second submission', async () => {
  const worker = await startWorkerProcess(stack);
  const [beforeSending, neverArrives, siteHolds, siteAnswered] = await Promise.all(
    ['isRead', 'isSend', 'isSend', 'isSend'].map(heldAt),
  );
  // The lock stops the worker between the site's answer and its record.
  const lock = await stack.services.db.connect();
  try {
    await lock.query('begin');
    await lock.query('select from syncline.applications where id = $1 for update', [
      siteAnswered.application.id,
    ]);
    const [{ pid }] = (await lock.query('select pg_backend_pid() as pid')).rows;
    siteAnswered.hold.release();
    const blocked = 'select from pg_stat_activity where $1 = any(pg_blocking_pids(pid))';
    await eventually(async () => (await stack.query(blocked, [pid])).length > 0);
    await worker.kill('SIGKILL');
  } finally {
    lock.release(true);
  }
  beforeSending.hold.release();
  siteHolds.hold.release();
  await stack.startWorker();

  await apply.endsAs(beforeSending.application, 'SUBMITTED');
  for (const { application, isSend } of [neverArrives, siteHolds, siteAnswered]) {
    await reaches(`/qa/${application.id}`, { cause: 'unknown', outcome_unknown: true });
    expect(await attempt(`/qa/${application.id}/retry`)).toMatchObject({
      status: 409,
      text: expect.stringMatching(/may already have/),
    });
    expect(await apply.finalEvents(application)).toEqual([]);
    expect(apply.board.requests.filter(isSend)).toHaveLength(1);
  }

  expect(neverArrives.job.applications).toEqual([]);
  await post(`/qa/${neverArrives.application.id}/retry`, { confirm_not_received: true });
  for (const { application } of [siteHolds, siteAnswered]) await post(`/qa/${application.id}/mark-submitted`);
  for (const { application, job } of [beforeSending, neverArrives, siteHolds, siteAnswered]) {
    await apply.endsAs(application, 'SUBMITTED');
    expect(job.applications).toHaveLength(1);
  }
});

test('a workflow that runs again after the outcome is recorded sends and announces nothing', async () => {
  if (!stack.worker) await stack.startWorker();
  const { job, posting } = await apply.addJob();
  const application = await apply.to(posting);
  await apply.endsAs(application, 'SUBMITTED');
  await stack.temporal.workflow.execute('applicationWorkflow', {
    taskQueue: TASK_QUEUE,
    workflowId: `application:${application.id}`,
    args: [application.id],
  });
  expect(job.applications).toHaveLength(1);
  expect(await apply.finalEvents(application)).toEqual(['SUBMITTED']);
});

test('a lost workflow is started again, and the attempt that it left behind cannot send', async () => {
  if (!stack.worker) await stack.startWorker();
  const { job, hold, application, isSend } = await heldAt('isRead');
  await stack.temporal.workflow.getHandle(`application:${application.id}`).terminate();
  const successor = apply.board.faults.hold({ when: isSend });
  // Temporal's listing lags behind the termination.
  await eventually(async () => {
    await stack.housekeep();
    return apply.board.requests.some(isSend);
  });
  hold.release();
  successor.release();
  await apply.endsAs(application, 'SUBMITTED');
  // This waits for the earlier attempt to end.
  await stack.stopWorker();
  expect(job.applications).toHaveLength(1);
});

test("a stopping worker waits for the site's answer", async () => {
  if (!stack.worker) await stack.startWorker();
  const [sending, reading] = await Promise.all(['isSend', 'isRead'].map(heldAt));
  const stopped = stack.stopWorker();
  // The attempt that has sent nothing gives up, which shows that both have been told to stop.
  await eventually(
    async () => (await apply.get(`/applications/${reading.application.id}`)).history.length > 0,
  );
  sending.hold.release();
  await stopped;
  expect(await apply.finalEvents(sending.application)).toEqual(['SUBMITTED']);

  await stack.startWorker();
  for (const { application, job } of [sending, reading]) {
    await apply.endsAs(application, 'SUBMITTED');
    expect(job.applications).toHaveLength(1);
  }
});
