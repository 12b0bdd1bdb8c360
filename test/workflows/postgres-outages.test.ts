import { expect, test } from '@jest/globals';
import { useApply } from '../support/ai-apply.js';
import { eventually, uniqueId } from '../support/basics.js';
import { useKombo } from '../support/kombo.js';
import { useStack } from '../support/stack.js';

const stack = useStack();
const apply = useApply(stack);
const kombo = useKombo(stack);

/** Lets the held request be answered while a table fails as it does in a restart, and mends it after one failure. */
async function answerDuringOutage(hold, table) {
  await hold.arrived;
  await stack.query(`create sequence failures;
    create function fail() returns trigger language plpgsql as $$ begin perform nextval('failures'); raise admin_shutdown; end $$;
    create trigger outage before update on syncline.${table} execute function fail()`);
  hold.release();
  await eventually(async () => (await stack.query('select is_called from failures'))[0].is_called);
  await stack.query('drop function fail cascade; drop sequence failures');
}

test("a site's yes is kept until Postgres is back, and needs no operator", async () => {
  const { job, posting, isSend } = await apply.addJob();
  const hold = apply.board.faults.hold({ when: isSend });
  const application = await apply.to(posting);
  await answerDuringOutage(hold, 'applications');

  const stage = async () => (await apply.get(`/applications/${application.id}`)).stage;
  await eventually(async () => (await stage()) !== 'SENDING');
  expect(await stage()).toBe('SUBMITTED');
  await apply.endsAs(application, 'SUBMITTED');
  expect(job.applications).toHaveLength(1);
});

test.each(['writes', 'rate_budgets'])(
  "an ATS's answer is kept while %s cannot be written, and needs no search",
  async (table) => {
    const { id, customer, requests } = await kombo.connect('ATS', ['ats_jobs']);
    const hold = kombo.faults.hold({ when: ({ method }) => method === 'POST' });
    const candidate = {
      first_name: 'Ada',
      last_name: 'Applicant',
      email_address: `${uniqueId()}@example.com`,
    };
    const path = `/v1/ats/jobs/${customer.idAt('ats_jobs', 0)}/applications`;
    const answer = stack.api.request('POST', path, { candidate }, { 'x-integration-id': id });
    await hold.arrived;
    // Another client spends quota, so the held answer has news for the budget.
    const headers = { authorization: `Bearer ${kombo.apiKey}`, 'x-integration-id': customer.id };
    await (await fetch(`${kombo.url}/ats/jobs`, { headers })).arrayBuffer();
    await answerDuringOutage(hold, table);

    expect(await answer).toMatchObject({ status: 200 });
    // The one search is the one before sending.
    expect(requests().filter(({ query }) => query.email)).toHaveLength(1);
  },
);
