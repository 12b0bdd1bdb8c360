import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { personioPosting, useApply } from '../support/ai-apply.js';
import { BIN } from '../support/command.js';
import { useProviders } from '../support/providers.js';
import { buildRelease } from './build-release.js';
import { installation } from './installation.js';

const stack = installation();
beforeAll(() => stack.start(join(buildRelease('0.2.0'), 'dist/cli/main.js')), 300_000);
afterAll(() => stack.client.close());
const { connect } = useProviders(stack);
const apply = useApply(stack);

test("0.2.0's sends go on, in flight or in QA, and one decision settles an application with its write", async () => {
  const { api } = stack;
  const { sandbox, isSend, loseAnswer, send, received, writes } = await personioPosting(
    stack,
    apply,
    connect,
  );
  const arrived = await loseAnswer({ arrives: true, name: 'Arrived' });
  const lost = await loseAnswer({ arrives: false, name: 'Lost' });
  const refused = await apply.inQa();
  await api.call('PATCH', `/v1/ai-apply/postings/${refused.posting.id}/corrections`, {
    questions: { first_name: { label: 'Given name' } },
  });
  sandbox.faults.reply({ status: 429, headers: { 'retry-after': '1' } }, { when: isSend, times: Infinity });
  const inFlight = await send('In flight');
  await apply.reaches(`/applications/${inFlight.id}`, { stage: 'UPSTREAM' });
  const runOf = async ({ id }) =>
    (await stack.temporal.workflow.getHandle(`application:${id}`).describe()).runId;
  const applications = [arrived.application, lost.application, refused.application, inFlight];
  const runs = await Promise.all(applications.map(runOf));

  await stack.stop();
  sandbox.faults.clear();
  await stack.start(BIN);

  await apply.endsAs(inFlight, 'SUBMITTED');
  expect(await api.all('/v1/decisions')).toHaveLength(3);
  expect((await apply.get(`/postings/${refused.posting.id}`)).corrections.questions).toEqual({
    first_name: { label: 'Given name' },
  });
  await api.call('POST', `/v1/writes/${arrived.write.id}/resolve`, { decision: 'succeeded' });
  await apply.post(`/qa/${lost.application.id}/retry`, { confirm_not_received: true });
  await apply.post(`/qa/${refused.application.id}/mark-submitted`);
  for (const application of applications) await apply.endsAs(application, 'SUBMITTED');
  expect(received()).toEqual(['Arrived', 'In flight', 'Lost']);
  expect((await writes()).map(({ status }) => status)).toEqual(['SUCCEEDED', 'SUCCEEDED', 'SUCCEEDED']);
  expect(await Promise.all(applications.map(runOf))).toEqual(runs);
}, 240_000);
