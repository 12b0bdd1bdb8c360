import { expect, test } from '@jest/globals';
import { form, input } from '../../sandbox/careers/site.js';
import { apply, BASIC_ANSWERS, pageOf, parsed, RECEIVED_RESUME, RESUME, useCareers } from './helpers.js';

const context = useCareers();

const WIDGETS = `
  ${input('name', 'Full name')}${input('email', 'Email')}
  <div><label>CV</label><button type="button" id="upload">Upload</button></div>
  <div><label>Level</label><div class="custom-select"><input type="hidden" id="level" name="level">
    <div id="toggle">Choose</div><ul id="levels" hidden><li>Junior</li><li>Senior</li></ul></div></div>
  <div><label>Location <input id="search" type="text"><input type="hidden" id="place" name="place">
    <div id="places" class="dropdown-results"></div></label></div>
  <label>Skills <select name="skills" multiple><option selected>Go<option>Rust<option>SQL</select></label>
  <script>
    upload.onclick = () => {
      const file = Object.assign(document.createElement('input'), { type: 'file', name: 'cv', hidden: true });
      file.onchange = () => upload.after(file);
      file.click();
    };
    toggle.onclick = () => (levels.hidden = !levels.hidden);
    levels.onclick = ({ target }) => toggle.click((level.value = target.textContent));
    search.oninput = () => setTimeout(() => (places.innerHTML = '<div>Bern, Switzerland</div><div>Berlin, Germany</div>'), 200);
    places.onclick = ({ target }) => (place.value = target.textContent);
  </script>`;

test('applies in a new tab, through widgets without ARIA, and keeps the name out of the evidence', async () => {
  const site = pageOf(({ base }) => `<a target="_blank" href="${base}/form">Apply</a>`, {
    '/form': (page) => form(page, WIDGETS),
  });
  const posting = context.careers.addPosting({ ...site, thanks: 'Thanks, Ada, for applying!' });
  const answers = {
    ...BASIC_ANSWERS,
    CV: RESUME,
    Level: 'Senior',
    Location: 'Berlin',
    Skills: ['Rust', 'SQL'],
  };
  const result = await apply(context.drivers, await parsed(context.drivers, posting.url), answers);
  expect(result).toMatchObject({
    status: 'submitted',
    evidence: 'The page says "thanks … for applying".',
    intents: 1,
  });
  expect(posting.applications[0]).toEqual({
    query: {},
    files: { cv: RECEIVED_RESUME },
    fields: {
      name: 'Ada Lovelace',
      email: 'ada@example.com',
      level: 'Senior',
      place: 'Berlin, Germany',
      skills: ['Rust', 'SQL'],
    },
  });
});

test('uploads through the menu that a button opens', async () => {
  const fields = `${input('name', 'Full name')}${input('email', 'Email')}
    <div><p>CV</p><button type="button" data-attachment onclick="menu.hidden = false">Select</button></div>`;
  const menu = `<div id="menu" hidden><label>File <input type="file" name="cv"
    onchange="document.forms[0].append(menu); menu.hidden = true"></label></div>`;
  const posting = context.careers.addPosting(pageOf((page) => form(page, fields) + menu));
  const stored = await parsed(context.drivers, posting.url);
  const result = await apply(context.drivers, stored, { ...BASIC_ANSWERS, CV: RESUME });
  expect(result.status).toBe('submitted');
  expect(posting.applications[0].files).toEqual({ cv: RECEIVED_RESUME });
});

test('an aborted parse rejects', async () => {
  const { url } = context.careers.addPosting('plain');
  const hold = context.careers.faults.hold();
  const controller = new AbortController();
  void hold.arrived.then(() => controller.abort(new Error('Cancelled')));
  await expect(context.drivers.parse(url, { signal: controller.signal })).rejects.toThrow('Cancelled');
  hold.release();
});
