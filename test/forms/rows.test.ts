import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { pathToFileURL } from 'node:url';
import { testChromiumPath } from '../../bench/rig/chromium.js';
import { HttpClient } from '../../connectors/http/client.js';
import { corrected } from '../../core/forms/corrections.js';
import { prefillAnswers, questionsOf } from '../../core/forms/index.js';
import { form } from '../../sandbox/careers/site.js';
import { buildRelease } from '../upgrades/build-release.js';
import { apply, BASIC_ANSWERS, loopbackGuard, outline, pageOf, parsed, useCareers } from './helpers.js';
import { DATE_BOXES, DATE_LISTS, PAY_ROW, PERSON, TICK_ONE } from './layouts.js';

const context = useCareers();
const SENT = { name: 'Ada Lovelace', email: 'ada@example.com' };
const PHONE_ROW = `<div><p id="t">Phone</p><div><input id="code" name="code" role="combobox" aria-label="Search" aria-controls="codes" value="+33 FR">
  <ul id="codes" role="listbox" hidden><li role="option">+33 FR</li><li role="option">+41 CH</li></ul></div>
  <div><input name="number" inputmode="tel" aria-labelledby="t"></div></div>
  <script>
    code.onclick = () => (codes.hidden = !codes.hidden);
    codes.onclick = ({ target }) => code.click((code.value = target.textContent));
  </script>`;

const post = (html) => context.careers.addPosting(pageOf((page) => form(page, PERSON + html)));
const send = (stored, answers) =>
  context.drivers.submit(
    { ...stored, answers, candidateEmail: SENT.email },
    { beforeIrreversibleStep: async () => {} },
  );

const select = (id, options) =>
  `<div><label for="${id}">${id}</label><select id="${id}" name="${id}"><option></option>${options.map((text) => `<option>${text}</option>`).join('')}</select></div>`;

test.each([
  [
    'either of two questions',
    select('car', ['Yes', 'No']) + select('van', ['Yes', 'No']),
    "car.value == 'Yes' || van.value == 'Yes'",
  ],
  ['seven options', select('zone', [...'ABCDEFGH']), "zone.value && zone.value != 'H'"],
])('a required field that %s show is always shown, and optional', async (_, choices, isShown) => {
  const posting =
    post(`${choices}<div id="more" hidden><label for="permit">Permit</label><input id="permit" name="permit" required></div>
    <script>addEventListener('change', () => (more.hidden = !(${isShown})));</script>`);
  const lines = outline((await parsed(context.drivers, posting.url)).form);
  expect(lines.filter((line) => line.startsWith('Permit'))).toEqual(['Permit: TEXT']);
});

test('a date is spread over its boxes or lists, and each part is proved', async () => {
  const posting = post(DATE_LISTS + DATE_BOXES);
  const stored = await parsed(context.drivers, posting.url);
  const dates = { Geburtsdatum: '1990-03-07', 'Earliest start date': '2031-11-02' };
  const result = await apply(context.drivers, stored, { ...BASIC_ANSWERS, ...dates });
  expect([stored.doubts, result.status, result.proof.unconfirmed]).toEqual([undefined, 'submitted', []]);
  expect(result.proof.matched).toEqual([...Object.keys(BASIC_ANSWERS), ...Object.keys(dates)]);
  expect(posting.applications[0].fields).toEqual({
    ...SENT,
    ...{ t: '7', m: 'März', j: '1990', mm: '11', dd: '02', yyyy: '2031' },
  });
});

test.each([
  ['a year that the list lacks', DATE_LISTS, { Geburtsdatum: '1961-03-07' }, 'rejected'],
  [
    'a day that the page changes',
    `${DATE_BOXES}<script>document.forms[0].dd.onblur = ({ target }) => (target.value = '01')</script>`,
    { 'Earliest start date': '2031-11-20' },
    'misread',
  ],
])('%s sends nothing', async (_, html, date, status) => {
  const posting = post(html);
  const result = await apply(context.drivers, await parsed(context.drivers, posting.url), {
    ...BASIC_ANSWERS,
    ...date,
  });
  expect([result.status, result.intents, posting.applications]).toEqual([status, 0, []]);
});

test('a date that the candidate leaves out goes out empty, whatever its lists start on', async () => {
  const posting = post(DATE_LISTS.replace(' *', '').replaceAll(/<option value="">\w+<\/option>/g, ''));
  const stored = await parsed(context.drivers, posting.url);
  expect(outline(stored.form).at(-1)).toBe('Geburtsdatum: DATE BIRTH_DATE');
  expect((await apply(context.drivers, stored, BASIC_ANSWERS)).status).toBe('submitted');
  expect(posting.applications[0].fields).toEqual(SENT);
});

test('a parse gets past a step that wants a date in three boxes', async () => {
  const { url } = context.careers.addPosting(
    pageOf(
      () => `<form id="f">${PERSON}${DATE_LISTS}${DATE_BOXES}<button type="button" id="next">Next</button></form><script>
      next.onclick = () => f.checkValidity() && f.j.value &&
        (f.innerHTML = '<label>Motivation <textarea name="why"></textarea></label><button>Submit application</button>');
    </script>`,
    ),
  );
  expect(outline((await parsed(context.drivers, url)).form).at(-1)).toBe('Motivation: TEXT');
});

test('a profile fills a dialling code and its number', async () => {
  const posting = post(PHONE_ROW);
  const stored = await parsed(context.drivers, posting.url);
  const profile = {
    FULL_NAME: SENT.name,
    EMAIL: SENT.email,
    PHONE_COUNTRY_CODE: '+41',
    PHONE_NATIONAL_NUMBER: '791234567',
  };
  const { status, proof } = await send(stored, prefillAnswers(stored.form, profile));
  expect([stored.doubts, status, proof.unconfirmed]).toEqual([undefined, 'submitted', []]);
  expect(posting.applications[0].fields).toEqual({ ...SENT, code: '+41 CH', number: '791234567' });
});

test('an amount goes out with its units', async () => {
  const posting = post(PAY_ROW);
  const pay = {
    'Desired salary': '90000',
    'Desired salary (currency)': 'EUR',
    'Desired salary (period)': 'Yearly',
  };
  await apply(context.drivers, await parsed(context.drivers, posting.url), { ...BASIC_ANSWERS, ...pay });
  expect(posting.applications[0].fields).toEqual({ ...SENT, cur: 'EUR', pay: '90000', per: 'Yearly' });
});

describe('a form that 0.2.0 read', () => {
  const http = new HttpClient(loopbackGuard());
  let old;
  beforeAll(async () => {
    const { createFormDrivers } = await import(
      pathToFileURL(`${buildRelease('0.2.0')}/dist/forms/index.js`).href
    );
    old = createFormDrivers({ http, chromiumPath: testChromiumPath(), patienceMs: 500 });
  }, 300_000);
  afterAll(() => Promise.all([old?.close(), http.close()]));

  /** One answer for each question, in order. */
  async function applyByOld(html, values) {
    const posting = post(html);
    const stored = await parsed(old, posting.url);
    const questions = questionsOf(stored.form);
    expect(questions).toHaveLength(values.length + 2);
    const answers = [SENT.name, SENT.email, ...values].map((value, at) => ({
      question_id: questions[at].question_id,
      answer: questions[at].options?.find(({ label }) => label === value).id ?? value,
    }));
    return [(await send(stored, answers)).status, posting.applications[0]?.fields];
  }

  test.each([
    ['a date', DATE_BOXES, { mm: '11', dd: '02', yyyy: '2031' }],
    ['a date in lists', DATE_LISTS, { t: '7', m: 'März', j: '1990' }],
    ['an amount', PAY_ROW, { cur: 'EUR', pay: '90000', per: 'Yearly' }],
    ['a phone', PHONE_ROW, { code: '+41 CH', number: '791234567' }],
    ['an instruction', TICK_ONE, { licence: 'Lorry' }],
    [
      'two boxes',
      '<div><label for="z">ZIP / City</label><input id="z" name="zip"><input name="town"></div>',
      { zip: '3000', town: 'Bern' },
    ],
  ])('with %s is still filled control by control', async (_, html, fields) => {
    expect(await applyByOld(html, Object.values(fields))).toEqual(['submitted', { ...SENT, ...fields }]);
  });

  test('stops where its label has gone', async () => {
    const html = '<h3>Profile</h3><input name="profile" placeholder="https://example.com/you">';
    expect(await applyByOld(html, ['https://example.com/ada'])).toEqual(['form_changed', undefined]);
  });

  test("keeps an operator's corrections on the same controls", async () => {
    const { url } = post(PHONE_ROW);
    const before = (await parsed(old, url)).form;
    // As 0.2.0 stored them.
    const fields = new Map([
      ['field phone|SINGLE_SELECT|1', { label: 'Code' }],
      ['field phone|TEXT|1', { label: 'Number' }],
    ]);
    expect(outline(before).slice(2)).toEqual([
      expect.stringMatching(/^Phone: SINGLE_SELECT/),
      expect.stringMatching(/^Phone: TEXT/),
    ]);
    const { form: asRead } = await parsed(context.drivers, url);
    const published = corrected(asRead, 'browser', { fields });
    expect(outline(published).slice(2)).toEqual([
      'Code: SINGLE_SELECT PHONE_COUNTRY_CODE [+33 FR, +41 CH]',
      'Number: TEXT PHONE_NATIONAL_NUMBER',
    ]);
  });
});
