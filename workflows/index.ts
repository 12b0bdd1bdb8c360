export * from './apply/index.js';
export { endpointWorkflow } from './endpoint.js';
export { housekeepingWorkflow } from './housekeeping.js';
export { integrationWorkflow } from './integration.js';
export { writeWorkflow } from './write.js';
