import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { form, input } from '../../sandbox/careers/site.js';
import {
  apply,
  BASIC_ANSWERS,
  outline,
  pageOf,
  parsed,
  RECEIVED_RESUME,
  RESUME,
  useCareers,
  bundle,
} from './helpers.js';

const context = useCareers();

const script = (code) => `<script>${code.replaceAll('</script', '<\\/script')}</script>`;
const library = (...paths) =>
  paths
    .map((path) => {
      const text = readFileSync(`node_modules/${path}`, 'utf8');
      return path.endsWith('.css') ? `<style>${text}</style>` : script(text);
    })
    .join('');
const JQUERY = 'jquery/dist/jquery.min.js';

const PERSON = input('name', 'Full name', 'required') + input('email', 'Email', 'type="email" required');
const LISTS = `
  <div class="field"><label for="team">Team *</label><select id="team" name="team" class="search" style="width: 300px">
    <option value="">Pick a team</option><option value="t1">Bakery</option><option value="t2">Delivery</option></select></div>
  <div class="field"><label for="days">Days</label><select id="days" name="days" multiple style="width: 300px">
    <option value="d1">Monday</option><option value="d2">Tuesday</option><option value="d3">Friday</option></select></div>`;

async function applyThrough(fields, libraries, start, answers) {
  const posting = context.careers.addPosting(
    pageOf(
      (page) =>
        `${libraries}${form(page, PERSON + fields).replace('<form', '<form class="ui form"')}${script(start)}`,
    ),
  );
  const stored = await parsed(context.drivers, posting.url);
  expect(stored.doubts).toBeUndefined();
  const { status, reason, proof } = await apply(context.drivers, stored, { ...BASIC_ANSWERS, ...answers });
  expect({ status, reason }).toEqual({ status: 'submitted' });
  return { questions: outline(stored.form).slice(2), received: posting.applications[0], proof };
}

test.each([
  [
    'Select2',
    LISTS,
    [JQUERY, 'select2/dist/js/select2.min.js', 'select2/dist/css/select2.min.css'],
    () => "$('select').select2()",
  ],
  [
    'Choices',
    LISTS,
    ['choices.js/public/assets/scripts/choices.min.js', 'choices.js/public/assets/styles/choices.min.css'],
    () => "for (const list of document.querySelectorAll('select')) new Choices(list, { shouldSort: false })",
  ],
  [
    'Fomantic',
    LISTS,
    [JQUERY, 'fomantic-ui-css/semantic.min.js', 'fomantic-ui-css/semantic.min.css'],
    () => "$('select').dropdown()",
  ],
  ['react-select', '<div id="lists"></div>', [], () => bundle('test/forms/react-select-page.js')],
])('the choices made in %s arrive', async (_, fields, paths, start) => {
  const { questions, received } = await applyThrough(fields, library(...paths), start(), {
    Team: 'Delivery',
    Days: ['Monday', 'Friday'],
  });
  expect(questions).toEqual([
    'Team*: SINGLE_SELECT [Bakery, Delivery]',
    'Days: MULTI_SELECT [Monday, Tuesday, Friday]',
  ]);
  expect(received.fields).toMatchObject({ team: 't2', days: ['d1', 'd3'] });
});

test('a file that Dropzone uploads by itself arrives', async () => {
  const store = context.careers.addPosting(pageOf(''));
  const { questions, proof } = await applyThrough(
    '<div><label>Resume *</label><div id="drop" class="dropzone"></div></div>',
    library('dropzone/dist/dropzone-min.js', 'dropzone/dist/dropzone.css'),
    `new Dropzone('#drop', { url: '${store.url}/submit', paramName: 'cv', maxFiles: 1 })`,
    { Resume: RESUME },
  );
  expect(questions).toEqual(['Resume*: FILE RESUME']);
  expect(store.applications).toMatchObject([{ files: { cv: RECEIVED_RESUME } }]);
  expect(proof.matched).toContain('Resume');
});

test('a number typed into intl-tel-input arrives whole', async () => {
  const { questions, received } = await applyThrough(
    input('phone', 'Phone', 'type="tel" required'),
    library('intl-tel-input/dist/js/intlTelInputWithUtils.js', 'intl-tel-input/dist/css/intlTelInput.css'),
    `const widget = intlTelInput(phone, { initialCountry: 'us' });
     document.forms[0].addEventListener('formdata', ({ formData }) => formData.set('phone', widget.getNumber()));`,
    { Phone: '+41 44 668 18 00' },
  );
  expect(questions).toEqual(['Phone*: TEXT FULL_PHONE_NUMBER']);
  expect(received.fields.phone).toBe('+41446681800');
});
