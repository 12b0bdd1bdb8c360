export { endpointWorkflow } from './endpoint.js';
export { housekeepingWorkflow, retentionWorkflow } from './housekeeping.js';
export { integrationWorkflow } from './integration.js';
export { postingsWorkflow } from './postings.js';
export { applicationWorkflow, writeWorkflow } from './send.js';
