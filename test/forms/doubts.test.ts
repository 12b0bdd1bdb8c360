import { expect, test } from '@jest/globals';
import { form, input } from '../../sandbox/careers/site.js';
import { pageOf, parsed, useCareers } from './helpers.js';
import { PERSON } from './layouts.js';

const context = useCareers();
const doubtsAbout = async (html) =>
  (await parsed(context.drivers, context.careers.addPosting(pageOf((page) => form(page, html))).url)).doubts;
const upload = (name, label) => input(name, label, 'type="file"');

test.each([
  [input('a', 'Details') + input('b', 'Details'), 'Two questions are called "Details".'],
  [input('a', 'Month'), 'The label "Month" does not say what is asked.'],
  [input('a', 'custom_field_7'), 'The label "custom_field_7" does not say what is asked.'],
  ['<input name="a" placeholder="e.g. 50,000">', 'The label "e.g. 50,000" does not say what is asked.'],
  ['<input name="noticePeriod">', `"notice period" is a field's name, not its label.`],
  [
    '<h3>Your spouse</h3><label>Gender <select name="g"><option>Female<option>Male</select></label>',
    '"Gender" looks like a standard question, but has no unified key.',
  ],
  ['<input required>', 'A question has no label.'],
  [upload('a', 'Levensloop'), 'No upload was recognised as the résumé.'],
  [
    upload('a', 'CV') + upload('b', 'Your resume'),
    '"Your resume" has the key RESUME, as an earlier question does.',
  ],
  [
    input('a', 'Website (optional)', 'required'),
    'The page marks "Website" both as required and as optional.',
  ],
  [
    input('a', 'Town you call yours'),
    '"Town you call yours" looks like a standard question, but has no unified key.',
  ],
  [
    '<div><label id="l">Team</label><button type="button" aria-haspopup="listbox" aria-labelledby="l">Select</button></div>',
    'The options of "Team" could not be read, so it is asked as text.',
  ],
])('doubts %s', async (html, doubt) => {
  expect(await doubtsAbout(PERSON + html)).toEqual([doubt]);
});

test('doubts a form in which it finds no name or no email', async () => {
  expect(await doubtsAbout(input('a', 'First name') + input('b', 'Sähköposti') + upload('c', 'CV'))).toEqual([
    "No question was recognised as the candidate's email.",
    "No question was recognised as the candidate's whole name.",
  ]);
});

test('doubts a long form that requires nothing', async () => {
  const labels = ['Name', 'Email', 'Phone', 'City', 'Salary', 'Notes'];
  expect(await doubtsAbout(labels.map((label) => input(label, label)).join(''))).toEqual([
    expect.stringContaining('No question is required'),
  ]);
});

test('is quiet about what forms ask twice, or without a key, on purpose', async () => {
  const labels = [
    'Confirm email',
    'Phone',
    'Mobile',
    'Phone 2',
    'Preferred city',
    'Place of birth',
    'Describe your experience with data',
  ];
  const referee = `<h3>Reference</h3>${input('r1', 'Full name')}${input('r2', 'Email')}${input('r3', 'Phone')}`;
  const html =
    PERSON + labels.map((label, at) => input(`f${at}`, label)).join('') + upload('cv', 'CV') + referee;
  expect(await doubtsAbout(html)).toBeUndefined();
});
