import { describe, expect, test } from '@jest/globals';
import { choices, form, input, select } from '../../sandbox/careers/site.js';
import {
  apply,
  BASIC_ANSWERS,
  outline,
  pageOf,
  parsed,
  RECEIVED_RESUME,
  RESUME,
  useCareers,
} from './helpers.js';

const context = useCareers({ confirmationMs: 2000 });

const PERSON = input('name', 'Full name', 'required') + input('email', 'Email', 'type="email" required');
const CV = input('cv', 'Resume', 'type="file"');
const HIDDEN = 'style="display: none"';

function postingWith(fields, { button, after = () => '' } = {}) {
  return context.careers.addPosting(pageOf((page) => form(page, PERSON + fields, button) + after()));
}

test.each([
  [
    'a hidden select under a widget',
    `<div class="field required"><label>Site</label><div class="selection dropdown" tabindex="0" onclick="sites.hidden ^= true">
      <select name="site" ${HIDDEN}><option value="">Choose one<option value="n">North<option value="s">South</select><div class="text">Choose one</div>
      <div id="sites" class="menu" hidden><div class="item" onclick="document.forms[0].site.value = 'n'">North</div>
      <div class="item" onclick="document.forms[0].site.value = 's'">South</div></div></div></div>`,
    ['Site*: SINGLE_SELECT [North, South]'],
    { Site: 'South' },
    { fields: { site: 's' } },
  ],
  [
    'an upload behind a read-only box',
    `<fieldset><legend>CV *</legend><span><input readonly onclick="cv.click()"><input id="cv" name="cv" type="file" ${HIDDEN}></span></fieldset>`,
    ['CV*: FILE RESUME'],
    { CV: RESUME },
    { files: { cv: RECEIVED_RESUME } },
  ],
  [
    'an upload link far from its input',
    `<p><a href="#" class="button" onclick="document.forms[0].resume.click()">Attach your resume *</a></p>
     <section><h2>More</h2><div><input name="resume" type="file" required ${HIDDEN}></div></section>`,
    ['Attach your resume*: FILE RESUME'],
    { 'Attach your resume': RESUME },
    { files: { resume: RECEIVED_RESUME } },
  ],
  [
    'an upload whose label is only a hint',
    `<h3>CV</h3><div><label for="doc">PDF only, max 5 MB *</label><input id="doc" name="doc" type="file"></div>`,
    ['CV*: FILE RESUME'],
    { CV: RESUME },
    { files: { doc: RECEIVED_RESUME } },
  ],
  [
    'separate consents in one box',
    `<fieldset><legend>Consent</legend><label><input type="checkbox" name="c1" required> I accept the privacy policy.</label>
     <label><input type="checkbox" name="c2"> I agree to be kept in the talent pool.</label></fieldset>`,
    [
      'I accept the privacy policy.*: BOOLEAN TERMS_AND_CONDITIONS',
      'I agree to be kept in the talent pool.: BOOLEAN APPLICANT_POOL_CONSENT',
    ],
    { 'I accept the privacy policy.': true },
    { fields: { c1: 'on' } },
  ],
  [
    'help text between a heading and its field',
    `<div><h3>Which oven do you know best? *</h3><div><p>Why this question?</p><p>We have three.</p></div><input name="oven" required></div>`,
    ['Which oven do you know best?*: TEXT'],
    { 'Which oven do you know best?': 'Deck' },
    { fields: { oven: 'Deck' } },
  ],
  [
    'a placeholder option that has a value',
    `<label>Herkunft * <select name="from"><option value="-1">(Keine Auswahl)<option value="z">Zeitung<option value="m">Messe</select></label>`,
    ['Herkunft*: SINGLE_SELECT [Zeitung, Messe]'],
    { Herkunft: 'Messe' },
    { fields: { from: 'm' } },
  ],
  [
    'a required group that starts empty',
    `<section><h3>Experience *</h3><div id="jobs"></div>
     <button type="button" onclick="jobs.innerHTML += '<label>Employer <input name=employer required></label>'">Add</button></section>`,
    ['Employer*: TEXT'],
    { Employer: 'Mill & Co' },
    { fields: { employer: 'Mill & Co' } },
  ],
  [
    'a required class that its starred neighbours belie',
    `<div class="is-required">${input('p', 'Pet *', 'required')}</div><div class="is-required">${input('h', 'Hobby *', 'required')}</div>
     <div class="is-required">${input('w', 'Blog')}</div>`,
    ['Pet*: TEXT', 'Hobby*: TEXT', 'Blog: TEXT'],
    { Pet: 'Cat', Hobby: 'Chess' },
    { fields: { p: 'Cat', h: 'Chess' } },
  ],
  [
    'questions that are sentences',
    input('a', 'In which city do you live?') +
      input('b', 'When can you start?') +
      input('c', 'What is your date of birth?', 'type="date"'),
    [
      'In which city do you live?: TEXT RESIDENCE_CITY',
      'When can you start?: TEXT EXPECTED_START_DATE',
      'What is your date of birth?: DATE BIRTH_DATE',
    ],
    { 'What is your date of birth?': '1990-12-10' },
    { fields: { c: '1990-12-10' } },
  ],
])('reads and answers %s', async (_, fields, questions, answers, received) => {
  const posting = postingWith(fields);
  const stored = await parsed(context.drivers, posting.url);
  expect([outline(stored.form).slice(2), stored.doubts]).toEqual([questions, undefined]);
  const { status, reason } = await apply(context.drivers, stored, { ...BASIC_ANSWERS, ...answers });
  expect({ status, reason }).toEqual({ status: 'submitted' });
  expect(posting.applications).toMatchObject([received]);
});

test.each([
  [
    'Italian',
    ['Nome', 'Cognome', 'Telefono', 'Curriculum vitae'],
    'Invia candidatura',
    'Grazie, abbiamo ricevuto la tua candidatura.',
  ],
  ['Dutch', ['Voornaam', 'Achternaam', 'Telefoonnummer', 'CV'], 'Versturen', 'Bedankt voor je sollicitatie!'],
  [
    'Polish',
    ['Imię', 'Nazwisko', 'Numer telefonu', 'Życiorys'],
    'Wyślij',
    'Dziękujemy za przesłanie aplikacji.',
  ],
  [
    'Portuguese',
    ['Primeiro nome', 'Sobrenome', 'Telefone', 'Currículo'],
    'Enviar candidatura',
    'A sua candidatura foi enviada com sucesso.',
  ],
])('applies in %s', async (_, [first, last, phone, cv], button, thanks) => {
  const fields =
    input('a', first) +
    input('b', last) +
    input('c', 'E-mail') +
    input('d', phone) +
    input('e', cv, 'type="file"');
  const posting = context.careers.addPosting({ ...pageOf((page) => form(page, fields, button)), thanks });
  const stored = await parsed(context.drivers, posting.url);
  expect(stored.form.map(({ unified_key }) => unified_key)).toEqual([
    'FIRST_NAME',
    'LAST_NAME',
    'EMAIL',
    'FULL_PHONE_NUMBER',
    'RESUME',
  ]);
  expect(await apply(context.drivers, stored, { [first]: 'Ada', [cv]: RESUME })).toMatchObject({
    status: 'submitted',
  });
});

test.each([
  [
    'a job search with an upload',
    () =>
      '<input aria-label="Search by title"><input aria-label="Filter by place"><input type="file" aria-label="Upload your CV for matching jobs">',
  ],
  [
    'a form that makes an account',
    (page) => form(page, PERSON + CV + input('secret', 'New password *', 'type="password"')),
  ],
])('%s is no application form', async (_, html) => {
  const { url } = context.careers.addPosting(pageOf(html));
  expect(await context.drivers.parse(url)).toMatchObject({ status: 'no_form' });
});

describe('the button', () => {
  const withButtons = (...captions) =>
    context.careers.addPosting(
      pageOf((page) =>
        form(page, PERSON + CV).replace(
          /<button>.*<\/button>/,
          captions.map((caption) => `<button name="do" value="${caption}">${caption}</button>`).join(''),
        ),
      ),
    );

  test('is never the one that puts applying off', async () => {
    const posting = withButtons('Send', 'Apply later');
    await apply(context.drivers, await parsed(context.drivers, posting.url), BASIC_ANSWERS);
    expect(posting.applications).toMatchObject([{ fields: { do: 'Send' } }]);
  });

  test('is left to an operator if two could be it', async () => {
    const posting = withButtons('Apply as a baker', 'Apply as a driver');
    const stored = await parsed(context.drivers, posting.url);
    expect(stored.doubts).toEqual([expect.stringMatching(/Any of .* could send the form/)]);
    expect(await apply(context.drivers, stored, BASIC_ANSWERS)).toMatchObject({
      status: 'misread',
      intents: 0,
    });
    await apply(context.drivers, { ...stored, button: 'Apply as a baker' }, BASIC_ANSWERS);
    expect(posting.applications).toMatchObject([{ fields: { do: 'Apply as a baker' } }]);
  });
});

const FIELDS =
  CV +
  input('motto', 'Motto') +
  select('shift', 'Shift', { early: 'Early', late: 'Late' }) +
  choices('radio', 'car', 'Car', ['Own', 'Shared']);
const ANSWERS = { ...BASIC_ANSWERS, Resume: RESUME, Motto: 'Rise and shine', Shift: 'Late', Car: 'Shared' };

describe('a broken reader', () => {
  /** Replaces a function of the reader's own script, from inside the page. */
  const breaking = (name, replacement) =>
    `<script>{ const reader = window.__synclineForms, real = reader.${name}; reader.${name} = ${replacement}; }</script>`;
  const readingAs = (change) =>
    breaking(
      'readForms',
      `() => real().map((form) => ({ ...form, fields: form.fields.flatMap(${change}) }))`,
    );
  const DECOYS =
    '<div style="position: absolute; left: -999px"><input id="decoy" tabindex="-1"><input id="decoyFile" type="file"></div>';

  test('that overlooks a control has the posting flagged, and sends nothing if it is required', async () => {
    const posting = postingWith(CV + input('permit', 'Work permit', 'aria-required="true"'), {
      after: () => readingAs("(field) => (field.name === 'permit' ? [] : field)"),
    });
    const stored = await parsed(context.drivers, posting.url);
    expect(stored.doubts).toEqual(['The control "Work permit" became no question.']);
    expect(await apply(context.drivers, stored, BASIC_ANSWERS)).toMatchObject({
      status: 'misread',
      intents: 0,
    });
    expect(posting.applications).toEqual([]);
  });

  const elementsSwapped = (name, decoy) =>
    breaking('elementAt', `(ref) => (real(ref).name === '${name}' ? ${decoy} : real(ref))`);
  test.each([
    ['makes no choice', breaking('setChoice', '() => {}')],
    ['types into another control', elementsSwapped('motto', 'decoy')],
    ['attaches the file elsewhere', elementsSwapped('cv', 'decoyFile')],
  ])('that %s sends nothing', async (_, sabotage) => {
    let isBroken = false;
    const posting = postingWith(FIELDS, { after: () => (isBroken ? DECOYS + sabotage : '') });
    const stored = await parsed(context.drivers, posting.url);
    isBroken = true;
    expect(await apply(context.drivers, stored, ANSWERS)).toMatchObject({ status: 'misread', intents: 0 });
    expect(posting.applications).toEqual([]);
  });
});

describe('after the press', () => {
  const dropping = (name) => () =>
    `<script>document.forms[0].addEventListener('formdata', ({ formData }) => formData.delete('${name}'))</script>`;

  test.each([
    ['cv', 'Resume'],
    ['motto', 'Motto'],
    ['shift', 'Shift'],
    ['car', 'Car'],
  ])('a request that lacks %s is no submission, whatever the site says', async (name, label) => {
    const posting = postingWith(FIELDS, { after: dropping(name) });
    expect(await apply(context.drivers, await parsed(context.drivers, posting.url), ANSWERS)).toMatchObject({
      status: 'unknown',
      reason: `The site confirmed the application, but no request carried the answer to "${label}".`,
    });
  });

  test('the receipt names each answer that was seen to go out', async () => {
    const posting = postingWith(FIELDS);
    const result = await apply(context.drivers, await parsed(context.drivers, posting.url), ANSWERS);
    expect(result.proof).toEqual({
      matched: ['Resume', 'Full name', 'Email', 'Motto', 'Shift', 'Car'],
      unconfirmed: [],
    });
    expect(result.screenshot.subarray(0, 2)).toEqual(Buffer.from([0xff, 0xd8]));
  });
});
