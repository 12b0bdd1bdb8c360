import { expect, test } from '@jest/globals';
import { buildQuestions } from '../../../core/forms/build.js';
import { corrected, subjectsOf } from '../../../core/forms/corrections.js';
import { questionsOf } from '../../../core/forms/index.js';

const text = (id, label, more) => ({ id, label, type: 'TEXT', required: false, ...more });
const choice = (id, label, options) => ({
  ...text(id, label),
  type: 'SINGLE_SELECT',
  options: options.map((label) => ({ id: label, label })),
});
const chain = (id, label) => [
  choice(id, label, ['Yes', 'No']),
  text(`${id}1`, 'If yes, please specify'),
  text(`${id}2`, 'If yes, since when?'),
];
const [visa, crime] = [chain('visa', 'Do you need a visa?'), chain('crime', 'Any convictions?')];
const source = (option) => [
  choice('source', 'How did you hear of us?', ['Referral', 'Other']),
  text(option, 'Please specify', { displayWhen: { question_id: 'source', answer_equals: option } }),
];

/** The ids in `other` that a correction of the last question of `one` changes. */
function changed(one, other) {
  const fields = new Map([[subjectsOf(buildQuestions(one)).at(-1).key, { label: 'Corrected' }]]);
  return questionsOf(corrected(buildQuestions(other), 'browser', { fields })).flatMap(
    ({ question_id, label }) => (label === 'Corrected' ? question_id : []),
  );
}

test.each([
  ['a second follow-up of another question', visa, crime, []],
  ['one that both forms have twice, in another order', [...crime, ...visa], [...visa, ...crime], ['visa2']],
  ['a follow-up of another option', source('Referral'), source('Other'), []],
  [
    'a field that stands alone, wherever it is',
    [text('a', 'Town'), text('fon', 'Fon')],
    [text('b', 'Fax'), text('fon', 'Fon')],
    ['fon'],
  ],
])('a correction and %s', (_, one, other, ids) => {
  expect(changed(one, other)).toEqual(ids);
});
