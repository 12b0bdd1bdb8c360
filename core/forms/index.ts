/** What a front end needs to show a form and check its answers. It runs in browsers too. */
export * from './model.js';
export { withQueryParams } from './posting-url.js';
export { prefillAnswers, type Profile } from './prefill.js';
export { MAX_FILE_BYTES, validateAnswers, type AnswerProblem } from './validate.js';
export { visibleAnswers, visibleBlocks, visibleQuestions } from './visibility.js';
