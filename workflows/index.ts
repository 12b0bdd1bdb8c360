export { housekeepingWorkflow } from './housekeeping.js';
export { integrationWorkflow } from './integration.js';
