import { describe, expect, test } from '@jest/globals';
import { forDriver } from '../../core/forms/corrections.js';
import { questionsOf } from '../../core/forms/index.js';
import { BASICS, form, htmlReply, input } from '../../sandbox/careers/site.js';
import { apply, BASIC_ANSWERS, pageOf, parsed, useCareers, writesTo } from './helpers.js';

const context = useCareers({ confirmationMs: 4000 });
const isPost = ({ method }) => method === 'POST';

async function open(site) {
  const posting = context.careers.addPosting(site);
  const read = await parsed(context.drivers, posting.url);
  const send = (answers = {}, more = {}) =>
    apply(context.drivers, { ...read, ...more }, { ...BASIC_ANSWERS, ...answers });
  return { posting, read, send, questions: questionsOf(read.form) };
}
const answerWith = (html) => context.careers.faults.reply(htmlReply(html), { when: isPost });
const sendByScript = (
  url,
  body = 'new FormData(target)',
) => `<script>document.forms[0].onsubmit = ({ target }) => {
  fetch(${url}, { method: 'POST', body: ${body} }).then(() => (document.body.textContent = 'Kiitos'));
  return false;
}</script>`;

describe('a page that stores nothing', () => {
  test.each([
    'Down for maintenance. Thank you for your patience',
    'Your session has timed out. Please start again. Thank you',
    'Thank you for your interest. Unfortunately we are not taking applications',
    'Your submission was flagged as spam. Thank you for your understanding',
    'Thank you!',
    '',
  ])('and says "%s" is an unknown outcome, with the page', async (text) => {
    const { send } = await open('plain');
    answerWith(`<p>${text}</p>`);
    const result = await send();
    expect(result).toMatchObject({ status: 'unknown', intents: 1 });
    expect(result.screenshot.length).toBeGreaterThan(0);
  });

  test('is not believed for its address', async () => {
    const { posting, send } = await open(
      pageOf((page) => form(page, BASICS), { '/thank-you': () => '<h1>Acme</h1>' }),
    );
    context.careers.faults.reply(
      { status: 303, headers: { location: `${posting.url}/thank-you` } },
      { when: isPost },
    );
    expect((await send()).status).toBe('unknown');
  });
});

describe('a review step', () => {
  const REVIEW = '<p>Thanks, Ada. Check your details and press Confirm</p>';
  const carried = ['name', 'email'].map(
    (name, index) => `<input type="hidden" name="${name}" value="${Object.values(BASIC_ANSWERS)[index]}">`,
  );
  const reviewOf = ({ url }, more = '') =>
    `${REVIEW}<form method="post" enctype="multipart/form-data" action="${url}/submit">${carried.join('')}${more}
     <button type="button">Edit</button><button>Confirm</button></form>`;

  test('is completed', async () => {
    const { posting, send } = await open('plain');
    answerWith(reviewOf(posting));
    expect(await send()).toMatchObject({ status: 'submitted', intents: 1 });
    expect(posting.applications).toMatchObject([{ fields: { email: BASIC_ANSWERS.Email } }]);
  });

  test('is left to an operator if it asks for a consent', async () => {
    const { posting, send } = await open('plain');
    answerWith(
      reviewOf(
        posting,
        '<label><input type="checkbox" name="pool" checked> Keep me in the talent pool</label>',
      ),
    );
    expect(await send()).toMatchObject({ status: 'unknown', reason: expect.stringMatching(/review step/) });
    expect(posting.applications).toEqual([]);
  });

  test('that comes back is confirmed only once', async () => {
    const { posting, send } = await open('plain');
    context.careers.faults.reply(htmlReply(reviewOf(posting)), { when: isPost, times: 2 });
    expect((await send()).status).toBe('unknown');
    expect(writesTo(context.careers, posting)).toHaveLength(2);
  });
});

test.each([
  ['/website/form/hr.applicant', { id: 7 }, 'submitted'],
  ['/website/form/hr.applicant', { error_fields: ['email_from'] }, 'unknown'],
  ['/wp-json/contact-form-7/v1/contact-forms/5/feedback', { status: 'mail_sent' }, 'submitted'],
  ['/wp-json/contact-form-7/v1/contact-forms/5/feedback', { status: 'spam' }, 'unknown'],
  ['/api/apply', { id: 7, status: 'mail_sent' }, 'unknown'],
])('%s answering %j is %s', async (path, body, status) => {
  const { send } = await open(pageOf((page) => form(page, BASICS) + sendByScript(`'${path}'`)));
  context.careers.faults.reply({ status: 200, body }, { when: isPost });
  expect((await send()).status).toBe(status);
});

test('a dropped connection is called that, and a site that is down leaves a screenshot', async () => {
  const { posting, send } = await open('plain');
  context.careers.faults.drop({ when: isPost });
  expect(await send()).toMatchObject({ status: 'unknown', reason: expect.stringMatching(/no answer came/) });
  context.careers.faults.drop({ when: ({ path }) => posting.url.endsWith(path) });
  expect(await send()).toMatchObject({
    status: 'retryable',
    reason: expect.stringMatching(/cannot be reached/),
  });
  posting.goOffline('outage');
  expect((await send()).screenshot.length).toBeGreaterThan(0);
});

describe("a page's defaults", () => {
  const radios = (name, legend) => `<fieldset><legend>${legend}</legend>
    <label><input type="radio" name="${name}" value="yes" checked> Yes</label>
    <label><input type="radio" name="${name}" value="no"> No</label></fieldset>`;
  const DEFAULTS = `<label>Gender <select name="gender"><option>Male</option><option>Female</option></select></label>
    <label>Shift <select name="shift"><option value="">--</option><option selected>Nights</option><option>Days</option></select></label>
    ${radios('pool', 'Join our talent pool?')}${input('notice', 'Notice period', 'value="3 months"')}
    <label>Remarks <textarea name="remarks">None</textarea></label>
    <label><input type="checkbox" name="news" checked> Send me the newsletter</label>
    <input type="checkbox" name="marketing_consent" checked hidden><input type="hidden" name="job" value="j-17">`;
  const OWN = { name: 'Ada Lovelace', email: 'ada@example.com', job: 'j-17' };

  test('are cleared, and the receipt lists what else went out', async () => {
    const { posting, send } = await open(pageOf((page) => form(page, BASICS + DEFAULTS)));
    expect((await send()).proof).toEqual({
      matched: ['Full name', 'Email'],
      unconfirmed: [],
      other_fields: ['job'],
    });
    await send({ Gender: 'Male', 'Join our talent pool?': 'Yes', 'Notice period': '3 months' });
    expect(posting.applications.map(({ fields }) => fields)).toEqual([
      OWN,
      { ...OWN, gender: 'Male', pool: 'yes', notice: '3 months' },
    ]);
  });

  test('are cleared in questions that were dropped, or that the page has gained since it was read', async () => {
    const { posting, read, send } = await open(pageOf((page) => form(page, BASICS + DEFAULTS)));
    const basics = (await open('plain')).read;
    await send({}, forDriver(read.form, basics.form));
    await send({}, { form: basics.form, recipe: basics.recipe });
    expect(posting.applications.map(({ fields }) => fields)).toEqual([OWN, OWN]);
  });

  test('that a script remembers stop the request', async () => {
    const body = `(() => { const data = new FormData(target); data.set('pool', data.get('pool') ?? 'yes'); return data; })()`;
    const { posting, send } = await open(
      pageOf(
        (page) =>
          form(page, BASICS + radios('pool', 'Join our talent pool?')) + sendByScript('target.action', body),
      ),
    );
    expect(await send()).toMatchObject({
      status: 'misread',
      reason: expect.stringMatching(/own answer to "Join our/),
    });
    expect(writesTo(context.careers, posting)).toEqual([]);
  });

  test('that cannot be cleared are shown or must be answered, and do not go out unseen', async () => {
    const scripted = (
      name,
      legend,
      [first, second],
    ) => `<div role="radiogroup" aria-label="${legend}"><p>${legend}</p>
      <input type="hidden" name="${name}" value="${first}">
      ${[first, second]
        .map(
          (label) => `<div role="radio" tabindex="0" aria-checked="${label === first}" onclick="
        for (const other of this.parentNode.querySelectorAll('[role=radio]')) other.ariaChecked = other === this;
        this.parentNode.querySelector('input').value = this.textContent">${label}</div>`,
        )
        .join('')}</div>`;
    const fields =
      scripted('site', 'Preferred bakery', ['North', 'South']) +
      scripted('pool', 'Join our talent pool?', ['Yes', 'No']);
    const { posting, read, send, questions } = await open(pageOf((page) => form(page, BASICS + fields)));
    expect(questions.slice(3)).toMatchObject([
      { required: false, description: expect.stringContaining('sends "North"') },
      { required: true },
    ]);
    const answers = { 'Join our talent pool?': 'No' };
    expect(await send(answers)).toMatchObject({
      status: 'submitted',
      proof: { defaults: ['Preferred bakery'] },
    });
    const published = questions.filter(({ label }) => label !== 'Preferred bakery');
    expect(await send(answers, forDriver(read.form, published))).toMatchObject({
      status: 'misread',
      intents: 0,
    });
    expect(posting.applications).toMatchObject([{ fields: { site: 'North', pool: 'No' } }]);
  });
});
