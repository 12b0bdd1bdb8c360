import { describe, expect, test } from '@jest/globals';
import { eventually, uniqueId } from '../support/basics.js';
import { historyText } from '../support/histories.js';
import { idsOf, useProviders } from '../support/providers.js';
import { useStack } from '../support/stack.js';

const stack = useStack();
const { prepare, connect } = useProviders(stack);
const { api } = stack;

const CV = Buffer.from('%PDF-1.4 \xe2\xe3', 'latin1');
const newApplication = (rest = {}) => ({
  candidate: { first_name: 'Test', last_name: 'Applicant', email_address: `${uniqueId()}@example.com` },
  ...rest,
});
const withCv = {
  attachments: [{ name: 'cv.pdf', type: 'CV', content_type: 'application/pdf', data: CV.toString('base64') }],
};

async function pageThrough(pages) {
  const rows = [];
  for await (const page of await pages) rows.push(...page.result.data.results);
  return rows;
}

describe("Kombo's SDK", () => {
  test.each([
    ['greenhouse', 'jobs', 'candidates', 'applications'],
    ['lever', 'postings', 'opportunities', 'opportunities'],
    ['ashby', 'jobs', 'candidates', 'applications'],
    ['workable', 'jobs', 'candidates', 'candidates'],
    ['kombo', 'ats_jobs', 'ats_candidates', 'ats_applications'],
  ])('pages through the jobs, candidates and applications of %s', async (provider, ...models) => {
    const { sdk, sandbox, customer = sandbox } = await connect(provider);
    const lists = [];
    for (const method of ['getJobs', 'getCandidates', 'getApplications'])
      lists.push(await pageThrough(sdk.ats[method]({ page_size: 7 })));
    expect(lists.map((rows) => new Set(idsOf(rows)).size)).toEqual(
      // Greenhouse lists prospects among its applications.
      models.map((model) => customer.list(model).filter(({ prospect }) => !prospect).length),
    );

    const [jobs, candidates, applications] = lists;
    const placed = applications.filter(({ job_id }) => job_id);
    expect(placed.length).toBeGreaterThan(applications.length / 2);
    for (const { id, job_id, candidate_id } of placed) {
      expect(idsOf(jobs)).toContain(job_id);
      expect(idsOf(candidates.find((candidate) => candidate.id === candidate_id).applications)).toContain(id);
    }
  });

  test("reads Greenhouse's other lists, and Onboarding's employees", async () => {
    const { sdk, sandbox, unified } = await connect('greenhouse');
    for (const [method, model] of Object.entries({
      getInterviews: 'interviews',
      getOffers: 'offers',
      getUsers: 'users',
      getRejectionReasons: 'rejection_reasons',
    }))
      expect((await pageThrough(sdk.ats[method]({}))).map(({ remote_id }) => remote_id).sort()).toEqual(
        idsOf(sandbox.list(model)),
      );
    expect(await unified('ats/scorecards')).toHaveLength(sandbox.list('scorecards').length);

    const onboarding = await connect('greenhouse-onboarding');
    const employees = await pageThrough(onboarding.sdk.hris.getEmployees({ page_size: 5 }));
    expect(employees.map(({ remote_id }) => remote_id).sort()).toEqual(idsOf(onboarding.subject.list()));
  });

  test('creates an application in Greenhouse, which then shows in the lists', async () => {
    const { sdk, sandbox, unified } = await connect('greenhouse');
    const job = (await unified('ats/jobs?statuses=OPEN&exposed_only=true'))[0];
    const question = job.screening_questions.find(({ title }) => title.startsWith('Why'));
    const body = newApplication({
      ...withCv,
      stage_id: job.stages[1].id,
      screening_question_answers: [{ question_id: question.id, answer: 'The team' }],
    });
    const { data, warnings } = await sdk.ats.createApplication({ job_id: job.id, body });
    expect(warnings).toEqual([]);
    expect(sandbox.get('applications', data.remote_id)).toMatchObject({
      job_id: Number(job.remote_id),
      stage_name: job.stages[1].name,
    });
    expect(sandbox.fileOf(sandbox.list('attachments').at(-1).id)).toEqual(CV);
    expect(sandbox.list('notes').at(-1).body).toContain('The team');
    await eventually(async () =>
      expect(await unified(`ats/applications?ids=${data.id}`)).toMatchObject([
        { candidate_id: data.candidate_id },
      ]),
    );

    const writes = sandbox.writes.length;
    expect((await sdk.ats.createApplication({ job_id: job.id, body })).data.id).toBe(data.id);
    expect(sandbox.writes).toHaveLength(writes);
  });

  test('creates an application through Kombo', async () => {
    const { sdk, customer } = await connect('kombo');
    const job = customer.list('ats_jobs').find(({ status }) => status === 'OPEN');
    const { data } = await sdk.ats.createApplication({ job_id: job.id, body: newApplication(withCv) });
    expect(customer.list('ats_applications').at(-1)).toMatchObject({ id: data.id, job_id: job.id });
  });

  test("creates applications through Greenhouse's Ingestion and Job Board APIs", async () => {
    const ingestion = await connect('greenhouse-ingestion');
    const [job] = await ingestion.unified('ats/jobs');
    const { warnings } = await ingestion.sdk.ats.createApplication({
      job_id: job.id,
      body: newApplication(withCv),
    });
    expect(ingestion.sandbox.posted).toMatchObject([{ job_id: Number(job.remote_id), prospect: false }]);
    expect(warnings).toEqual([{ message: expect.stringContaining('"cv.pdf" was not sent') }]);

    const board = await connect('greenhouse-board', { models: ['jobs', 'job_forms'] });
    const [post] = await pageThrough(board.sdk.ats.getJobs({}));
    const apply = (body) => board.sdk.ats.createApplication({ job_id: post.id, body });
    await expect(apply(newApplication(withCv))).rejects.toThrow(/allowed to work/);
    const screening_question_answers = post.screening_questions
      .filter(({ required }) => required)
      .map(({ id, format }) => ({
        question_id: id,
        answer: format.options?.[0].id ?? (format.type === 'BOOLEAN' || 'Berlin'),
      }));
    await apply(newApplication({ ...withCv, screening_question_answers }));
    expect(board.sandbox.applications).toMatchObject([
      { body: { first_name: 'Test' }, files: { resume: { bytes: CV } } },
    ]);
  });
});

describe('lists', () => {
  test('before the first sync they answer as Kombo does', async () => {
    const { body, headers, sandbox } = await prepare('greenhouse', { models: ['jobs'] });
    const hold = sandbox.faults.hold();
    const run = api.add(body);
    await hold.arrived;
    const codeOf = async (path) => (await api.request('GET', path, undefined, headers)).body.error?.code;
    expect(await codeOf('/v1/ats/jobs')).toBe('INTEGRATION.SETUP_SYNC_PENDING');
    hold.release();
    await run;
    expect(await codeOf('/v1/ats/jobs')).toBeUndefined();
    expect(await codeOf('/v1/ats/offers')).toBe('INTEGRATION.MODEL_DISABLED');
    expect(await codeOf('/v1/hris/employees')).toBe('INTEGRATION.MODEL_NOT_AVAILABLE');
  });

  test.each(['goes on', 'is paused', 'is refused'])(
    'the first run builds a list once, after the models that it joins; also if their load %s',
    async (fate) => {
      const { id, body, sandbox, headers, unified } = await prepare('greenhouse', {
        models: ['candidates', 'applications', 'rejection_details'],
      });
      sandbox.addMany('candidates', 600);
      const hold = sandbox.faults.hold({ when: ({ path }) => path.endsWith('/applications') });
      if (fate === 'is refused')
        sandbox.faults.reply({ status: 403 }, { when: ({ path }) => path.endsWith('/rejection_details') });
      await api.call('POST', '/v1/integrations', body);
      await hold.arrived;
      const built = 'select from syncline.unified_records where integration_id = $1';
      expect([await stack.query(built, [id]), await stack.events(id, 'model_loaded')]).toEqual([[], []]);

      if (fate === 'is paused') {
        await api.call('POST', `/v1/integrations/${id}/pause`);
        hold.release();
        await eventually(async () => (await api.show(id)).last_run.status !== 'RUNNING');
        expect((await api.request('GET', '/v1/ats/candidates', undefined, headers)).status).toBe(409);
        await api.call('POST', `/v1/integrations/${id}/resume`);
      }
      hold.release();
      if (fate === 'is refused') await api.reaches(id, 'NEEDS_ATTENTION');

      const candidates = await eventually(() => unified('ats/candidates'));
      expect(candidates).toHaveLength(sandbox.list('candidates').length);
      expect(candidates.some(({ applications }) => applications.length > 0)).toBe(true);
      const loads = (await stack.events(id, 'model_loaded')).map(({ payload }) => payload);
      expect(loads.filter(({ model }) => model === 'candidates')).toMatchObject([
        { added: candidates.length },
      ]);
      expect((await api.call('GET', `/v4/changes?workflowIds=${id}&view=unified`)).changes).toEqual([]);
    },
  );

  test('a filter finds a value of any shape, and only that value', async () => {
    const { id, sandbox, unified } = await connect('greenhouse');
    const long = uniqueId().repeat(300);
    const names = ['Smith, Jr.', 'Smith', 'O"Neil\\', 'a\nb', '[x]', 'Öztürk', `${long}a`, `${long}b`];
    const people = sandbox.list('candidates').slice(0, names.length);
    const emailOf = (name) => `"${name}"@example.com`;
    people.forEach((person, index) =>
      sandbox.update('candidates', person.id, {
        last_name: names[index],
        email_addresses: [
          { value: 'shared@example.com', type: 'work' },
          { value: emailOf(names[index]), type: 'personal' },
        ],
      }),
    );
    await api.sync(id);
    for (const [index, name] of names.entries())
      for (const filter of [{ last_name: name }, { email: emailOf(name) }]) {
        const found = await unified(`ats/candidates?${new URLSearchParams(filter)}`);
        expect([filter, found.map(({ remote_id }) => Number(remote_id))]).toEqual([
          filter,
          [people[index].id],
        ]);
      }
  });

  test('filters narrow them, and updated_after sees nested edits and deletions', async () => {
    const { id, sandbox, unified } = await connect('greenhouse');
    const remoteIds = async (path) =>
      (await unified(`ats/${path}`)).map(({ remote_id }) => Number(remote_id)).sort();
    const [first, second, third] = sandbox.list('jobs');
    const [job] = await unified(`ats/jobs?remote_ids=${first.id}`);
    expect(await remoteIds(`jobs?ids=${job.id}`)).toEqual([first.id]);
    expect(await remoteIds('jobs?job_codes=REQ-100,REQ-101')).toEqual([first.id, second.id]);
    expect(await remoteIds(`jobs?name_contains=${third.name.slice(1).toUpperCase()}`)).toEqual([third.id]);
    expect(await remoteIds(`jobs?post_url=${job.post_url}`)).toEqual([first.id]);
    expect(await remoteIds('jobs?statuses=CLOSED,DRAFT')).toHaveLength(2);
    expect(await remoteIds('applications?outcomes=HIRED')).toHaveLength(1);
    const [candidate] = sandbox.list('candidates');
    expect(await remoteIds(`candidates?email=${candidate.email_addresses[0].value}`)).toEqual([candidate.id]);

    const since = `updated_after=${new Date().toISOString()}`;
    const stage = sandbox.list('job_interview_stages').findLast(({ job_id }) => job_id === second.id);
    sandbox.update('job_interview_stages', stage.id, { name: 'Final talk' });
    sandbox.remove('jobs', third.id);
    await api.sync(id, { full: true });
    expect(await remoteIds(`jobs?${since}`)).toEqual([second.id]);
    expect(await remoteIds(`jobs?${since}&include_deleted=true`)).toEqual([second.id, third.id]);
    expect((await unified(`ats/jobs?${since}`))[0].stages.at(-1).name).toBe('Final talk');
  });

  test("Kombo's HRIS and LMS lists are served as they came", async () => {
    for (const [category, model, path] of [
      ['HRIS', 'hris_employees', 'hris/employees'],
      ['LMS', 'lms_course_progressions', 'lms/course-progressions'],
    ]) {
      const { body, sandbox, unified } = await prepare('kombo', { models: [model] });
      const customer = sandbox.addCustomer(category);
      await api.add({ ...body, settings: { ...body.settings, integration_id: customer.id } });
      const withoutTime = (rows) => Object.fromEntries(rows.map(({ changed_at, ...row }) => [row.id, row]));
      expect(withoutTime(await unified(path))).toEqual(withoutTime(customer.list(model)));
    }
  });

  test('an omitted field is in no unified record', async () => {
    const { id, sandbox, unified } = await connect('greenhouse', { models: ['candidates', 'applications'] });
    const { value: email } = sandbox.list('candidates')[0].email_addresses[0];
    const text = async () =>
      JSON.stringify([await unified('ats/candidates'), await unified('ats/applications')]);
    expect(await text()).toContain(email);
    await api.call('PATCH', `/v1/integrations/${id}`, { omit_fields: ['email_addresses'] });
    await api.sync(id);
    expect(await text()).not.toContain(email);
  });
});

describe('writes', () => {
  const MODELS = { models: ['jobs', 'candidates', 'applications'] };
  const write = (id, action, body, headers = {}) =>
    api.call('POST', `/v1/integrations/${id}/writes/${action}`, body, headers);
  const isPost = ({ method }) => method === 'POST';

  const actionsOn = (sandbox) => {
    const [{ id: application_id, candidate_id }, job, reason] = [
      sandbox.list('applications')[0],
      sandbox.list('jobs')[3],
      sandbox.list('rejection_reasons')[0],
    ];
    return Object.entries({
      create_candidate: { first_name: 'New', last_name: 'Person', application: { job_id: job.id } },
      create_application: { candidate_id, job_id: job.id },
      move_application: { application_id },
      create_note: { candidate_id, body: 'Call on Monday' },
      create_attachment: {
        application_id,
        filename: 'cv.pdf',
        type: 'cover_letter',
        content: CV.toString('base64'),
      },
      reject_application: { application_id, rejection_reason_id: reason.id },
    });
  };

  test('each action acts as the chosen user, once per Idempotency-Key', async () => {
    const { id, sandbox } = await connect('greenhouse', MODELS, {
      createdCandidate: 'bare',
      fromStageId: 'job_interview_stage',
    });
    const user = sandbox.list('users')[3];
    for (const [action, body] of actionsOn(sandbox)) {
      const headers = { 'idempotency-key': action, 'on-behalf-of': String(user.id) };
      const [first, second] = await Promise.all([
        write(id, action, body, headers),
        write(id, action, body, headers),
      ]);
      expect([action, first]).toMatchObject([action, { status: 'SUCCEEDED', id: second.id }]);
      expect(historyText(await stack.history(`write:${first.id}`))).not.toMatch(/Person|Monday|cv\.pdf/);
    }
    expect(sandbox.writes.map(({ userId }) => userId)).toEqual(Array(6).fill(user.id));
    const reused = await api.request(
      'POST',
      `/v1/integrations/${id}/writes/create_note`,
      { candidate_id: 1, body: 'Other' },
      { 'idempotency-key': 'create_note' },
    );
    expect(reused.text).toMatch(/Idempotency-Key/);
  });

  test('a write whose answer is lost is looked up, not sent again', async () => {
    const { id, sandbox } = await connect('greenhouse', MODELS);
    for (const [action, body] of actionsOn(sandbox)) {
      sandbox.faults.drop({ when: isPost, afterHandling: true });
      expect([action, await write(id, action, body)]).toMatchObject([action, { status: 'SUCCEEDED' }]);
    }
    expect(sandbox.requests.filter(isPost)).toHaveLength(6);
    expect(sandbox.writes).toHaveLength(6);
  });

  test("a refusal fails it, with the provider's reason", async () => {
    const { id } = await connect('greenhouse', MODELS);
    expect(await write(id, 'create_application', { candidate_id: 1, job_id: 2 })).toMatchObject({
      status: 'FAILED',
      error: { reason: expect.stringContaining('does not exist') },
    });
    expect(await stack.events(id, 'write_finished')).toMatchObject([{ payload: { status: 'FAILED' } }]);
  });

  test('where nothing can be looked up, a person decides', async () => {
    const { id, sandbox } = await connect('greenhouse-ingestion');
    sandbox.faults.drop({ when: isPost });
    const unknown = await write(id, 'create_candidate', {
      first_name: 'New',
      last_name: 'Person',
      external_id: 'a',
    });
    expect([unknown.status, sandbox.requests.filter(isPost).length]).toEqual(['UNKNOWN', 1]);
    expect(await api.all(`/v1/integrations/${id}/writes?status=UNKNOWN`)).toMatchObject([{ id: unknown.id }]);
    await api.call('POST', `/v1/writes/${unknown.id}/resolve`, { decision: 'retry' });
    await eventually(async () => (await api.call('GET', `/v1/writes/${unknown.id}`)).status === 'SUCCEEDED');
    expect(sandbox.posted).toHaveLength(1);
  });
});

describe('job links', () => {
  async function connectJobs() {
    const harvest = await connect('greenhouse', { models: ['jobs', 'job_posts'] });
    const base = `/v1/integrations/${harvest.id}`;
    return {
      ...harvest,
      base,
      jobs: await harvest.unified('ats/jobs?statuses=OPEN&exposed_only=true'),
      link: (id, given) => api.call('PUT', `${base}/job-links/${id}`, given),
      applyTo: (reference) =>
        api.request('POST', `/v1/ats/jobs/${reference}/applications`, newApplication(), harvest.headers),
    };
  }

  test('an id, a code or a URL links at once; a title waits for a person', async () => {
    const { base, jobs, link, applyTo } = await connectJobs();
    const [job] = jobs;
    for (const given of [
      { remote_id: job.remote_id },
      { job_code: job.job_code },
      { post_url: `${job.post_url}/?utm_source=board` },
    ])
      expect(await link(uniqueId(), given)).toMatchObject({
        status: 'ACTIVE',
        job_id: job.id,
        matched_by: Object.keys(given)[0],
      });

    const typed = await link('typed', { title: `${job.name.toLowerCase()} (m/f/d)` });
    expect([typed.status, typed.job_id, typed.suggestions[0].id]).toEqual(['UNCONFIRMED', null, job.id]);
    expect((await applyTo('link:typed')).text).toMatch(/Confirm one of its suggestions/);
    await api.call('POST', `${base}/job-links/typed/confirm`, { job_id: job.id });
    expect(await link('typed', { title: job.name })).toMatchObject({
      status: 'ACTIVE',
      matched_by: 'person',
    });
    expect((await applyTo('link:typed')).body.data.job_id).toBe(job.id);
  });

  test('keep_fields that names only the name exposes no confidential job, and opens no closed one', async () => {
    const { id, sandbox, jobs, unified } = await connectJobs();
    const [secret, closed] = jobs;
    await api.call('PATCH', `/v1/integrations/${id}`, { keep_fields: { ats_jobs: ['name'] } });
    sandbox.update('jobs', secret.remote_id, { confidential: true });
    sandbox.update('jobs', closed.remote_id, { status: 'closed' });
    await api.sync(id, { full: true });

    const open = await unified('ats/jobs?exposed_only=true&statuses=OPEN');
    expect(idsOf(open)).toEqual(idsOf(jobs.slice(2)));
    expect(jobs[2].job_code).not.toBeNull();
    expect(open[0]).toMatchObject({ name: jobs[2].name, job_code: null });
  });

  test('closing, deleting or hiding a job turns its links inactive, and refuses applications', async () => {
    const { id, base, sandbox, jobs, link, applyTo, unified } = await connectJobs();
    const [closed, deleted, hidden] = jobs;
    for (const [name, job] of Object.entries({ closed, deleted, hidden }))
      await link(name, { remote_id: job.remote_id });
    sandbox.update('jobs', closed.remote_id, { status: 'closed' });
    sandbox.remove('jobs', deleted.remote_id);
    await api.sync(id, { full: true });
    await api.call('PUT', `${base}/exposure`, { jobs: { [hidden.id]: false } });

    expect(
      (await api.all(`${base}/job-links?status=INACTIVE`)).map(({ inactive_reason }) => inactive_reason),
    ).toEqual(['JOB_NOT_OPEN', 'JOB_DELETED', 'JOB_NOT_EXPOSED']);
    expect(await stack.events(id, 'job_link_changed')).toHaveLength(3);
    for (const reference of ['link:closed', 'link:deleted', 'link:hidden', closed.id])
      expect((await applyTo(reference)).body.error.code).toBe('ATS.JOB_CLOSED');
    expect(sandbox.writes).toEqual([]);
    expect(idsOf(await unified('ats/jobs?exposed_only=true&statuses=OPEN'))).toEqual(idsOf(jobs.slice(3)));

    sandbox.update('jobs', closed.remote_id, { status: 'open' });
    await api.sync(id);
    expect((await api.call('GET', `${base}/job-links/closed`)).status).toBe('ACTIVE');
  });
});
