import pc from 'picocolors';
import type { QaCase, QaItem } from '../core/apply/application.js';
import { isFile, questionsOf, type Question } from '../core/forms/model.js';
import type { WaitingSend } from '../core/sends/decisions.js';
import { fromNow, table } from './output.js';
import { printable } from './render-difference.js';

type ShownAnswer = QaCase['screening_question_answers'][number]['answer'];

const renderCause = ({ cause, outcome_unknown }: Pick<QaItem, 'cause' | 'outcome_unknown'>) =>
  outcome_unknown ? pc.yellow('outcome unknown') : pc.red(cause.replace('_', ' '));

export function renderQueue(items: Omit<WaitingSend, 'subject' | 'since'>[]): string {
  if (items.length === 0) return 'No application waits in QA.';
  return table([
    ['ID', 'TO', 'CAUSE', 'FAILS', 'REASON'].map(pc.bold),
    ...items.map((item) => [
      item.id,
      printable(item.recipient) + (item.kind === 'write' ? ' (a write)' : ''),
      renderCause(item),
      item.deadline ? fromNow(item.deadline) : '',
      printable(item.reason),
    ]),
  ]);
}

export function renderCase(item: QaCase): string {
  const facts = table([
    ['Posting', printable(`${item.posting_url} (${item.career_site_label})`)],
    ['Candidate', printable(item.candidate_email)],
    ['Cause', renderCause(item)],
    ['Reason', printable(item.reason)],
    ['Fails', fromNow(item.deadline)],
    ...(item.has_screenshot ? [['Screenshot', `syncline qa screenshot ${item.id}`]] : []),
    ...(item.same_page > 0
      ? [
          [
            'On this page',
            `${item.same_page} wait. If it confirms them: syncline qa mark-submitted ${item.id} --remember-page`,
          ],
        ]
      : []),
    ...item.problems.map(({ message }) => ['To correct', pc.red(printable(message))]),
  ]);
  const history = table(item.history.map(({ at, text }) => [fromNow(at), printable(text)]));
  return [`${pc.bold(item.id)}\n${facts}`, renderAnswers(item), history].join('\n\n');
}

function renderAnswers({ application_form: form, screening_question_answers: answers }: QaCase): string {
  const questions = new Map(questionsOf(form).map((question) => [question.question_id, question]));
  const given = new Map(answers.map(({ question_id, answer }) => [question_id, answer]));
  const rows = [...new Set([...questions.keys(), ...given.keys()])].map((id) => {
    const question = questions.get(id);
    const label = question ? question.label + (question.required ? ' *' : '') : '(no longer asked)';
    return [id, label.slice(0, 60), renderAnswer(given.get(id), question)].map(printable);
  });
  return table([['QUESTION', 'LABEL', 'ANSWER'].map(pc.bold), ...rows]);
}

function renderAnswer(answer: ShownAnswer = '', question?: Question): string {
  if (isFile(answer)) return `${answer.name} (a file)`;
  const labelOf = (value: unknown) =>
    question?.options?.find(({ id }) => id === value)?.label ?? String(value);
  return [answer].flat().map(labelOf).join(', ');
}
