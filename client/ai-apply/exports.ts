export type { AiApply } from './ai-apply.js';
export type { Application, QaItem } from '../../core/apply/application.js';
export type { Posting, PostingDetail } from '../../core/apply/posting.js';

export {
  MAX_FILE_BYTES,
  prefillAnswers,
  questionsOf,
  validateAnswers,
  visibleAnswers,
  visibleBlocks,
  visibleQuestions,
  type Answer,
  type AnswerProblem,
  type Block,
  type FileAnswer,
  type Form,
  type Profile,
  type Question,
  type QuestionAnswer,
} from '../../core/forms/index.js';
