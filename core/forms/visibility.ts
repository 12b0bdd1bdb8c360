import {
  questionsOf,
  type Answer,
  type Block,
  type Condition,
  type Form,
  type Question,
  type QuestionAnswer,
} from './model.js';

function meets(answer: Answer | undefined, expected: Answer): boolean {
  const given: unknown[] = [answer].flat();
  return [expected].flat().some((value) => given.includes(value));
}

/**
 * The form as the candidate should see it now. An answer to a hidden question shows nothing,
 * so hiding a question hides the whole chain below it. A section shows if anything in it does.
 */
export function visibleBlocks(form: readonly Block[], answers: readonly QuestionAnswer[]): Form {
  const questions = new Map(questionsOf(form).map((question) => [question.question_id, question]));
  const given = new Map(answers.map(({ question_id, answer }) => [question_id, answer]));

  function holds(first: Condition | null): boolean {
    const seen = new Set<Question>();
    for (let condition = first; condition;) {
      const parent = questions.get(condition.question_id);
      if (!parent || seen.has(parent)) return false;
      if (!meets(given.get(parent.question_id), condition.answer_equals)) return false;
      seen.add(parent);
      condition = parent.display_when;
    }
    return true;
  }

  function keepVisible(blocks: readonly Block[]): Form {
    return blocks.flatMap((block): Form => {
      if (block.block_type !== 'SECTION') return holds(block.display_when) ? [block] : [];
      const children = keepVisible(block.children);
      return children.length > 0 ? [{ ...block, children }] : [];
    });
  }

  return keepVisible(form);
}

export function visibleQuestions(form: readonly Block[], answers: readonly QuestionAnswer[]): Question[] {
  return questionsOf(visibleBlocks(form, answers));
}

/** Drops the answers whose questions are hidden, as a front end must before it sends them. */
export function visibleAnswers(form: readonly Block[], answers: readonly QuestionAnswer[]): QuestionAnswer[] {
  const visible = new Set(visibleQuestions(form, answers).map((question) => question.question_id));
  return answers.filter((answer) => visible.has(answer.question_id));
}
