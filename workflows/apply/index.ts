export { applicationWorkflow } from './application.js';
export { postingsWorkflow } from './postings.js';
