import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from '@jest/globals';
import { useApply } from '../support/ai-apply.js';
import { eventually, uniqueId } from '../support/basics.js';
import { startWorkerProcess } from '../support/command.js';
import { useProviders } from '../support/providers.js';
import { useStack } from '../support/stack.js';

const stack = useStack({ env: { SYNCLINE_WRITE_SETTLE: '2s' } });
const { connect } = useProviders(stack);
const apply = useApply(stack);
const { api } = stack;

const isPost = ({ method }) => method === 'POST';
const start = (id, action, body) =>
  api.call('POST', `/v1/integrations/${id}/writes/${action}?wait=false`, body);
const show = ({ id }) => api.call('GET', `/v1/writes/${id}`);
const reaches = (write, status) =>
  eventually(async () => expect(await show(write)).toMatchObject({ status }));

describe("one person applies to two jobs, and the first application's request gets a 503", () => {
  const person = () => ({
    first_name: 'Test',
    last_name: 'Applicant',
    email_address: `${uniqueId()}@example.com`,
  });

  function applicationsOf(sandbox, { email_address: email }) {
    const theirs = sandbox.list('candidates').filter((row) => row.email_addresses[0]?.value === email);
    return sandbox.list('applications').filter((row) => theirs.some(({ id }) => id === row.candidate_id));
  }

  test.each(['without', 'with'])('%s a stage, each job gets its application and its CV', async (stage) => {
    const { sandbox, unified, headers } = await connect('greenhouse');
    const jobs = (await unified('ats/jobs?statuses=OPEN&exposed_only=true')).slice(0, 2);
    const candidate = person();
    function applyTo(job) {
      const cv = {
        name: `${job.remote_id}.pdf`,
        type: 'CV',
        content_type: 'application/pdf',
        data: 'JVBERg==',
      };
      const body = {
        candidate,
        attachments: [cv],
        stage_id: stage === 'with' ? job.stages[0].id : undefined,
      };
      return api.call('POST', `/v1/ats/jobs/${job.id}/applications`, body, headers);
    }
    sandbox.faults.htmlError(503, { when: isPost });
    const first = applyTo(jobs[0]);
    await eventually(() => sandbox.requests.some(({ status }) => status === 503));
    await Promise.all([first, applyTo(jobs[1])]);

    const received = applicationsOf(sandbox, candidate).map(({ id, job_id }) => [
      String(job_id),
      sandbox.list('attachments').flatMap((file) => (file.application_id === id ? file.filename : [])),
    ]);
    expect(received.sort()).toEqual(jobs.map(({ remote_id: id }) => [id, [`${id}.pdf`]]).sort());
  });

  test('an application that reached the ATS by another way is not taken for the first', async () => {
    const { sandbox, unified, headers } = await connect('greenhouse');
    const [wanted, other] = await unified('ats/jobs?statuses=OPEN&exposed_only=true');
    const candidate = person();
    sandbox.faults.htmlError(503, { when: isPost });
    const answer = api.call('POST', `/v1/ats/jobs/${wanted.id}/applications`, { candidate }, headers);
    await eventually(() => sandbox.requests.some(({ status }) => status === 503));
    const twin = sandbox.add('candidates', {
      email_addresses: [{ value: candidate.email_address, type: 'personal' }],
    });
    sandbox.add('applications', { candidate_id: twin.id, job_id: Number(other.remote_id) });
    await answer;
    expect(applicationsOf(sandbox, candidate).map(({ job_id }) => String(job_id))).toContain(
      wanted.remote_id,
    );
  });
});

describe('writes about one application', () => {
  async function connectWithMoves() {
    const { id, sandbox } = await connect('greenhouse', { models: ['jobs'] });
    const [application, another] = sandbox.list('applications').filter(({ stage_id }) => stage_id);
    function stagesAhead({ job_id, stage_id }) {
      const current = sandbox.list('application_stages').find((row) => row.id === stage_id);
      return sandbox
        .list('job_interview_stages')
        .filter((stage) => stage.job_id === job_id && stage.id !== current.job_interview_stage_id)
        .map((stage) => stage.id);
    }
    return {
      sandbox,
      stages: stagesAhead(application),
      move: (to_stage_id) => start(id, 'move_application', { application_id: application.id, to_stage_id }),
      moveAnother: () =>
        start(id, 'move_application', { application_id: another.id, to_stage_id: stagesAhead(another)[0] }),
      moves: () => sandbox.writes.map(({ body }) => body.to_stage_id),
    };
  }

  test('go in the order asked, though the first meets 503s', async () => {
    const { sandbox, stages, move, moves } = await connectWithMoves();
    sandbox.faults.htmlError(503, { when: isPost, times: 2 });
    const first = await move(stages[0]);
    await eventually(async () => (await show(first)).error);
    const second = await move(stages[1]);
    for (const write of [first, second]) await reaches(write, 'SUCCEEDED');
    expect(moves()).toEqual(stages.slice(0, 2));
  });

  test('wait for a decision on an unknown move and say so, while other applications go on', async () => {
    const { sandbox, stages, move, moveAnother, moves } = await connectWithMoves();
    const hold = sandbox.faults.hold({ when: isPost });
    const unknown = await move(stages[0]);
    await hold.arrived;
    // Its workflow is lost with the request in flight, and the search for its effect is refused.
    sandbox.faults.reply(
      { status: 403, body: { message: 'Forbidden' } },
      { when: (request) => !isPost(request) },
    );
    await stack.temporal.workflow.getHandle(`write:${unknown.id}`).terminate();
    await eventually(async () => (await stack.housekeep(), (await show(unknown)).status === 'UNKNOWN'));
    hold.release();
    await eventually(() => moves().length === 1);

    const next = await move(stages[1]);
    await eventually(async () => expect((await show(next)).error.reason).toContain(unknown.id));
    await reaches(await moveAnother(), 'SUCCEEDED');
    expect(await show(next)).toMatchObject({ status: 'PENDING' });

    await api.call('POST', `/v1/writes/${unknown.id}/resolve`, { decision: 'succeeded' });
    await reaches(next, 'SUCCEEDED');
    expect(moves().at(-1)).toBe(stages[1]);
  });
});

test("a candidate's two applications to one posting go one at a time", async () => {
  const { job, posting, isSend } = await apply.addJob();
  const hold = apply.board.faults.hold({ when: isSend });
  const first = await apply.to(posting, { first_name: 'First' });
  await hold.arrived;
  const second = await apply.to(posting, { first_name: 'Second' });
  const workflow = stack.temporal.workflow.getHandle(`application:${second.id}`);
  await eventually(async () => expect((await workflow.query('status')).activity).toContain(first.id));
  expect(apply.board.requests.filter(isSend)).toHaveLength(1);

  hold.release();
  for (const application of [first, second]) await apply.endsAs(application, 'SUBMITTED');
  expect(job.applications).toHaveLength(2);
});

test('SIGTERM lets a write that takes 6 s finish', async () => {
  const { id, sandbox } = await connect('greenhouse-ingestion');
  await stack.stopWorker();
  const worker = await startWorkerProcess(stack);
  const hold = sandbox.faults.hold({ when: isPost });
  const write = await start(id, 'create_candidate', {
    first_name: 'Slow',
    last_name: 'Answer',
    external_id: 'a',
  });
  await hold.arrived;
  const ended = worker.kill('SIGTERM');
  await sleep(6000);
  hold.release();
  expect(await ended).toMatchObject({ code: 0 });
  expect(await show(write)).toMatchObject({ status: 'SUCCEEDED' });
  expect(sandbox.posted).toHaveLength(1);
});
