export { applicationWorkflow } from './application.js';
export { endpointWorkflow } from './endpoint.js';
export { housekeepingWorkflow, retentionWorkflow } from './housekeeping.js';
export { integrationWorkflow } from './integration.js';
export { postingsWorkflow } from './postings.js';
export { writeWorkflow } from './write.js';
