import { afterAll, expect, test } from '@jest/globals';
import { testChromiumPath } from '../../bench/rig/chromium.js';
import { startCareersSandbox } from '../../sandbox/careers/index.js';
import { form } from '../../sandbox/careers/site.js';
import { outline, pageOf } from '../forms/helpers.js';
import { PERSON } from '../forms/layouts.js';
import { proposing, useModel } from '../forms/model-stand-in.js';
import { answerList, EMAIL, useApply } from '../support/ai-apply.js';
import { eventually } from '../support/basics.js';
import { useStack } from '../support/stack.js';

const model = await useModel();
const stack = useStack({
  env: () => ({ SYNCLINE_CHROMIUM_PATH: testChromiumPath(), SYNCLINE_FORM_MODEL_URL: model.url }),
});
const apply = useApply(stack);
const careers = await startCareersSandbox();
afterAll(() => careers.close());

test("a model's label is published, outlives a check while the model is down, and is sent to its field", async () => {
  const field =
    '<div><label for="b">Your go</label><input id="b" name="b"><small>Which shifts?</small></div>';
  const page = careers.addPosting(pageOf((context) => form(context, PERSON + field)));
  model.reply = proposing({ id: 'your_go', label: 'Which shifts?' });
  const posting = await apply.addPosting(page.url);
  expect(outline(posting.application_form).at(-1)).toBe('Which shifts?: TEXT');

  model.reply = { status: 503 };
  const path = `/postings/${posting.id}`;
  await apply.post(`${path}/parse`);
  await eventually(async () => (await apply.get(path)).checked_at > posting.checked_at);
  expect(await apply.get(path)).toMatchObject({ revision: 1, review: posting.review });

  const application = await apply.post('/apply', {
    submission_token: await apply.tokenFor(posting),
    candidate_email: EMAIL,
    screening_question_answers: answerList({
      full_name: 'Zenobia Quillfeather',
      email: EMAIL,
      your_go: 'Nights',
    }),
  });
  await apply.endsAs(application, 'SUBMITTED');
  expect([page.applications[0].fields.b, model.requests.length]).toEqual(['Nights', 1]);
});
