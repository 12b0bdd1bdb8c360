/** What a job board needs of each ATS: whole jobs, and applications that arrive with their answers and their source. */
import { describe, expect, test } from '@jest/globals';
import { DAY } from '../../core/duration.js';
import { ATS, clientOf, CV, newCandidate } from '../support/ats.js';
import { eventually } from '../support/basics.js';
import { useProviders } from '../support/providers.js';
import { useStack } from '../support/stack.js';

const stack = useStack({ env: { SYNCLINE_WRITE_SETTLE: '1s' } });
const { connect } = useProviders(stack);
const { api } = stack;

const jobOf = async ({ unified }, remoteId) =>
  (await unified('ats/jobs')).find(({ remote_id }) => remote_id === String(remoteId));
const RANGE = { salary_amount_from: 60_000, salary_amount_to: 90_000, salary_currency: 'EUR' };
const ASKED = [
  { title: 'Why do you want to join us?' },
  { title: 'Where would you work?', required: true, format: { type: 'SINGLE_SELECT' } },
];

describe('a job is whole', () => {
  const OPEN = {
    name: expect.any(String),
    status: 'OPEN',
    visibility: 'PUBLIC',
    employment_type: 'FULL_TIME',
    department: 'Engineering',
  };
  test.each([
    [
      'greenhouse',
      'jobs',
      {
        ...RANGE,
        salary_amount_to: 90_000.5,
        salary_period: 'YEAR',
        location: { raw: 'Berlin, DE', zip_code: '10115' },
      },
    ],
    [
      'lever',
      'postings',
      {
        ...RANGE,
        salary_period: 'YEAR',
        description:
          '<div>Join a small team.</div><h3>Skills &#38; tools</h3><ul><li>SQL</li></ul><div>We answer within a week.</div>',
        screening_questions: [{ title: 'LinkedIn' }, ...ASKED, { category: 'EEO' }],
      },
    ],
    [
      'ashby',
      'jobs',
      {
        ...RANGE,
        salary_period: 'YEAR',
        location: { city: 'Berlin', country: 'DE' },
        screening_questions: ASKED,
      },
    ],
    [
      'workable',
      'jobs',
      {
        ...RANGE,
        description: expect.stringMatching(/small team.*SQL.*days off/),
        screening_questions: ASKED,
      },
    ],
    [
      'personio',
      'jobs',
      {
        ...RANGE,
        name: 'Backend Engineer (m/w/d) & more',
        description: '<h3>Your tasks</h3><p>Plan &amp; ship.</p><h3>Your profile</h3><ul><li>SQL</li></ul>',
      },
    ],
  ])('%s', async (provider, model, expected) => {
    const customer = await connect(provider);
    const [first] = customer.sandbox.list(model);
    expect(await jobOf(customer, first.shortcode ?? first.id)).toMatchObject({
      ...OPEN,
      description: expect.stringMatching(/^</),
      location: expect.any(Object),
      post_url: expect.stringMatching(/^http/),
      ...expected,
    });
  });
});

const SOURCE = { name: 'job BOARD' };

/** By provider: the request that creates the application, and what its ATS then holds of the answers. */
const FORMS = {
  lever: {
    path: /\/apply$/,
    held: (sandbox) => sandbox.list('applications').at(-1),
    expected: {
      personalInformation: expect.arrayContaining([
        { name: 'resume', value: expect.stringMatching(/cv.pdf$/) },
      ]),
      customQuestions: [{ fields: [{ value: null }, { value: 'Remote' }] }],
    },
  },
  ashby: {
    path: /submit$/,
    held: (sandbox) => sandbox.list('submissions').at(-1).submittedValues,
    expected: { _systemfield_resume: 'cv.pdf', 'f1e1d000-0000-4000-8000-000000000002': 'remote' },
  },
  workable: {
    path: /\/candidates$/,
    held: (sandbox) =>
      JSON.parse(sandbox.requests.findLast(({ method }) => method === 'POST').body).candidate,
    expected: { answers: [{ question_key: '2128d2', choices: ['c2'] }], resume: { name: 'cv.pdf' } },
  },
};

test.each(Object.keys(FORMS))(
  "%s: answers land in the ATS's own fields, once, though the reply is lost",
  async (provider) => {
    const { path, held, expected } = FORMS[provider];
    const { id, sandbox, unified } = await connect(provider, { settings: ATS[provider].config?.settings });
    const job = (await unified('ats/jobs?statuses=OPEN&exposed_only=true')).find(
      ({ visibility }) => visibility === 'PUBLIC',
    );
    const where = job.screening_questions.find(({ title }) => title === 'Where would you work?');
    const isPost = (request) => request.method === 'POST' && path.test(request.path);

    for (const isLost of [false, true]) {
      if (isLost) sandbox.faults.drop({ when: isPost, afterHandling: true });
      const { data, warnings } = await clientOf(stack).apply(id, job.id, {
        candidate: newCandidate(),
        source: SOURCE,
        attachments: [CV],
        screening_question_answers: [{ question_id: where.id, answer: where.format.options[1].id }],
      });
      expect(warnings).toEqual([]);
      expect(held(sandbox)).toMatchObject(expected);
      await eventually(async () =>
        expect(await unified(`ats/applications?ids=${data.id}`)).toMatchObject([
          { job_id: job.id, candidate: { source: expect.stringMatching(/^job board$/i) } },
        ]),
      );
    }
    expect(sandbox.requests.filter(isPost)).toHaveLength(2);
  },
);

describe('Harvest', () => {
  test('an application keeps its source, by name or by id, and an unknown one is named', async () => {
    const { id, sandbox, unified } = await connect('greenhouse');
    const job = (await unified('ats/jobs?statuses=OPEN&exposed_only=true')).find(
      ({ status }) => status === 'OPEN',
    );
    const board = sandbox.list('sources').find(({ name }) => name === 'Job board').id;
    const [referrer] = sandbox.list('referrers');
    async function apply(more) {
      const { data, warnings } = await clientOf(stack).apply(id, job.id, {
        candidate: newCandidate(),
        ...more,
      });
      return { ...sandbox.get('applications', data.remote_id), warnings };
    }
    expect(await apply({ source: SOURCE })).toMatchObject({ source_id: board, warnings: [] });
    expect(await apply({ source: { id: String(board) }, stage_id: job.stages[1].id })).toMatchObject({
      source_id: board,
      warnings: [],
    });
    expect(
      await apply({ remote_fields: { greenhouse: { application: { referrer_id: referrer.id } } } }),
    ).toMatchObject({
      referrer_id: referrer.id,
      warnings: [],
    });
    expect(await apply({ source: { name: 'Pigeon' } })).toMatchObject({
      source_id: null,
      warnings: [{ message: expect.stringContaining('no source "Pigeon"') }],
    });
  });

  test("a post's own place wins over the job's office, and a question needs no id", async () => {
    const customer = await connect('greenhouse');
    const { sandbox } = customer;
    const [, second, third] = sandbox.list('job_post_locations');
    const named = { plain_text_location: null };
    sandbox.update('job_post_locations', second.id, {
      ...named,
      type: 'office',
      office_id: sandbox.list('offices')[0].id,
    });
    sandbox.update('job_post_locations', third.id, {
      ...named,
      type: 'custom_list',
      custom_location_id: sandbox.list('job_board_custom_locations')[0].id,
    });
    const questions = ['first_name', 'linkedin'].map((name) => ({
      id: null,
      name,
      label: name,
      answer_type: 'short_text',
    }));
    const post = sandbox.update('job_posts', second.job_post_id, { questions });
    await api.sync(customer.id);
    expect(await jobOf(customer, post.job_id)).toMatchObject({
      location: { raw: 'Berlin, DE' },
      screening_questions: [{ remote_id: 'linkedin' }],
    });
    expect((await jobOf(customer, sandbox.get('job_posts', third.job_post_id).job_id)).location.raw).toBe(
      'Anywhere in Europe',
    );
  });

  test('a prospect is no application, and an interview has its title', async () => {
    const { id, sandbox, unified } = await connect('greenhouse');
    sandbox.update('applications', sandbox.list('applications')[0].id, { status: 'converted' });
    await api.sync(id);
    const applied = sandbox
      .list('applications')
      .slice(1)
      .filter(({ prospect }) => !prospect)
      .map((row) => String(row.id));
    expect((await unified('ats/applications')).map(({ remote_id }) => remote_id).sort()).toEqual(
      applied.sort(),
    );
    expect((await unified('ats/candidates')).flatMap(({ applications }) => applications)).toHaveLength(
      applied.length,
    );
    expect((await unified('ats/interviews')).map(({ title }) => title)).toContain('Phone Screen call');
  });

  test("an offer's webhook names it bare, and it is read again though its list lags", async () => {
    const { sandbox, unified } = await connect('greenhouse');
    const [offer] = sandbox.list('offers');
    sandbox.update('offers', offer.id, { status: 'Accepted', updated_at: offer.updated_at });
    await sandbox.webhooks.send('offer_updated', offer.id);
    await eventually(async () =>
      expect(await unified(`ats/offers?remote_ids=${offer.id}`)).toMatchObject([{ status: 'ACCEPTED' }]),
    );
  });
});

test("Onboarding's mobile number is the one of that type", async () => {
  const { sandbox, unified } = await connect('greenhouse-onboarding');
  const [{ id, phoneNumbers }] = sandbox.list('employees');
  expect(await unified(`hris/employees?remote_ids=${id}`)).toMatchObject([
    { mobile_phone_number: phoneNumbers[1].number },
  ]);
});

test('Workable: a closed job is closed to the public, and still hires', async () => {
  const customer = await connect('workable');
  const { id, shortcode } = customer.sandbox.list('jobs').find(({ state }) => state === 'closed');
  expect(await jobOf(customer, shortcode)).toMatchObject({ status: 'OPEN', visibility: 'INTERNAL' });
  customer.sandbox.update('jobs', id, { confidential: true });
  await api.sync(customer.id);
  expect(await jobOf(customer, shortcode)).toMatchObject({ status: 'OPEN', visibility: 'CONFIDENTIAL' });
});

test('Ashby: a job that is reopened through Draft is not deleted, and pay that is not shown stays hidden', async () => {
  const customer = await connect('ashby');
  const [, hidesPay, unlisted] = customer.sandbox.list('jobs');
  customer.sandbox.update('jobs', hidesPay.id, { status: 'Draft' });
  expect(await api.sync(customer.id, { full: true })).toMatchObject({ changed: 1, removed: 0 });
  expect(await jobOf(customer, hidesPay.id)).toMatchObject({ status: 'DRAFT', salary_amount_from: null });
  expect(await jobOf(customer, unlisted.id)).toMatchObject({ visibility: 'UNLISTED' });
});

describe('Lever', () => {
  test.each(['listed', 'omitted'])(
    'a posting of the internal site, which a plain list has %s, is internal',
    async (internalPostings) => {
      const customer = await connect('lever', {}, { internalPostings });
      const [, , internal, unlisted] = customer.sandbox.list('postings');
      expect(await jobOf(customer, unlisted.id)).toMatchObject({ status: 'OPEN', visibility: 'UNLISTED' });
      customer.sandbox.update('postings', internal.id, { text: 'Edited' });
      expect(await api.sync(customer.id)).toMatchObject({ status: 'SUCCEEDED', changed: 2 });
      expect(await jobOf(customer, internal.id)).toMatchObject({
        name: 'Edited',
        status: 'OPEN',
        visibility: 'INTERNAL',
      });
    },
  );

  test('deletions are found after a pause of months, and stages have their order', async () => {
    const { id, sandbox, unified } = await connect('lever');
    for (const opportunity of sandbox.list('opportunities').slice(0, 3)) {
      sandbox.clock.advance(25 * DAY);
      sandbox.remove('opportunities', opportunity.id);
    }
    expect(await api.sync(id)).toMatchObject({ status: 'SUCCEEDED', removed: 3 });
    expect((await unified('ats/applications')).map(({ current_stage }) => current_stage)).toContainEqual(
      expect.objectContaining({ name: 'Phone screen', index: 2 }),
    );
  });
});
