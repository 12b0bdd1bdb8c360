/** Turns answers into the Job Board API's JSON application. */
import type { Answer, QuestionAnswer } from '../../../../core/forms/model.js';
import { isBlank } from '../../../../core/forms/validate.js';
import { demographicId, freeFormId, isConsentId, type Post } from './post.js';

type Answers = Map<string, Answer>;

function fieldEntries(post: Post, answers: Answers): [string, unknown][] {
  const eeoc = (post.compliance ?? []).flatMap((block) => block.questions ?? []);
  const fields = [...post.questions, ...(post.location_questions ?? []), ...eeoc].flatMap(
    ({ fields }) => fields,
  );
  return fields.flatMap((field): [string, unknown][] => {
    const name = field.name.replace(/\[]$/, '');
    const answer = answers.get(name);
    if (answer === undefined) return [];
    // Option values go back as they came: numbers in most questions, strings in some.
    const valueOf = (id: Answer): unknown =>
      field.values?.find(({ value }) => String(value) === id)?.value ?? id;
    if (Array.isArray(answer)) return [[name, answer.map(valueOf)]];
    if (typeof answer !== 'object') return [[name, valueOf(String(answer))]];
    return [
      [`${name}_content`, answer.data.replace(/\s/g, '')],
      [`${name}_content_filename`, answer.name],
    ];
  });
}

function demographicAnswers(post: Post, answers: Answers): object[] {
  return (post.demographic_questions?.questions ?? []).flatMap(({ id, answer_options }) => {
    const chosen: unknown[] = [answers.get(demographicId(id))].flat();
    const options = answer_options
      .filter((option) => chosen.includes(String(option.id)))
      .map((option) => ({ answer_option_id: option.id, text: answers.get(freeFormId(id, option.id)) }));
    return options.length > 0 ? [{ question_id: id, answer_options: options }] : [];
  });
}

export function applicationOf(post: Post, given: readonly QuestionAnswer[], source?: string): object {
  const answers: Answers = new Map(
    given.filter(({ answer }) => !isBlank(answer)).map(({ question_id, answer }) => [question_id, answer]),
  );
  const demographics = demographicAnswers(post, answers);
  const consents = [...answers].filter(([id]) => isConsentId(id));
  return {
    ...Object.fromEntries(fieldEntries(post, answers)),
    demographic_answers: demographics.length > 0 ? demographics : undefined,
    data_compliance: consents.length > 0 ? Object.fromEntries(consents) : undefined,
    mapped_url_token: source,
  };
}
