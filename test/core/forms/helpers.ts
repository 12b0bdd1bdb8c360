export function question(question_id, question_type, { options, when, ...rest } = {}) {
  return {
    block_type: 'QUESTION',
    question_id,
    label: `The ${question_id}`,
    description: null,
    required: false,
    category: null,
    question_type,
    unified_key: null,
    options:
      options?.map((option) => ({
        id: option,
        label: option,
        unified_key: null,
        ...(option.id && option),
      })) ?? null,
    display_when: when ? { question_id: when[0], answer_equals: when[1] } : null,
    ...rest,
  };
}

export const section = (label, ...children) => ({ block_type: 'SECTION', label, children });

export const answersOf = (byId) =>
  Object.entries(byId).map(([question_id, answer]) => ({ question_id, answer }));
