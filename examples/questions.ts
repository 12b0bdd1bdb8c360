// A job's screening questions as HTML fields, and the posted fields as answers.
import {
  screeningForm,
  visibleAnswers,
  type Answer,
  type Question,
  type QuestionAnswer,
} from 'syncline/sdk/answers';

export const escape = (words: string | null) =>
  (words ?? '').replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);

const YES_OR_NO = [
  { id: 'true', label: 'Yes' },
  { id: 'false', label: 'No' },
];

function controlFor({ question_id, question_type: type, options, required, display_when }: Question): string {
  // A question that depends on another is always shown here, and only counts if it applies.
  const common = `name="answer:${escape(question_id)}"${required && !display_when ? ' required' : ''}`;
  const choices = type === 'BOOLEAN' ? YES_OR_NO : options;
  if (!choices) return `<input ${common} type="${type.toLowerCase()}" step="any">`;
  const items = choices
    .map(({ id, label }) => `<option value="${escape(id)}">${escape(label)}</option>`)
    .join('');
  return `<select ${common}${type === 'MULTI_SELECT' ? ' multiple>' : '><option></option>'}${items}</select>`;
}

export function questionsHtml(job: object): string {
  return screeningForm(job)
    .map((block) => {
      if (block.block_type === 'QUESTION')
        return `<p><label>${escape(block.label)} ${controlFor(block)}</label></p>`;
      return block.block_type === 'INFORMATION' ? `<p>${escape(block.text)}</p>` : '';
    })
    .join('');
}

async function answerIn(
  posted: FormData,
  { question_id, question_type: type }: Question,
): Promise<Answer | undefined> {
  const values = posted.getAll(`answer:${question_id}`);
  const [value] = values;
  if (!value) return undefined;
  if (typeof value !== 'string') {
    const data = Buffer.from(await value.arrayBuffer()).toString('base64');
    return data ? { name: value.name, content_type: value.type, data } : undefined;
  }
  if (type === 'MULTI_SELECT') return values.filter((item) => typeof item === 'string');
  return type === 'NUMBER' ? Number(value) : type === 'BOOLEAN' ? value === 'true' : value;
}

export async function answersIn(posted: FormData, job: object): Promise<QuestionAnswer[]> {
  const form = screeningForm(job);
  const answers = [];
  for (const block of form) {
    if (block.block_type !== 'QUESTION') continue;
    const answer = await answerIn(posted, block);
    if (answer !== undefined) answers.push({ question_id: block.question_id, answer });
  }
  return visibleAnswers(form, answers);
}
