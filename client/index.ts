export { connect, type ConnectOptions, type Syncline } from './syncline.js';
export type { Endpoints, Replay } from './endpoints.js';
export { CursorExpiredError, type RealtimeEvent } from './realtime/protocol.js';
export { Realtime, type RealtimeOptions } from './realtime/realtime.js';
export type { Integrations } from './integrations.js';

export { diffRecords, type DiffOptions, type DiffResult } from '../core/changes/diff-records.js';
export { ExactNumber, parseJson, stringifyJson, type Json, type JsonObject } from '../core/json.js';
export { applyMonitor } from '../core/monitors/apply-monitor.js';
export { monitorSchema, type Monitor } from '../core/monitors/monitor.js';

export { ConflictError, InputError, NotFoundError } from '../core/errors.js';
export type { Difference, FieldChange } from '../core/changes/difference.js';
export type { EndpointStatus } from '../core/endpoints/endpoint.js';
export type { ChangeMessage, EventPayloads, EventType } from '../core/events.js';
export type { Problem } from '../core/integrations/problems.js';
export type { Run } from '../core/integrations/runs.js';
export type { IntegrationState, IntegrationStatus } from '../core/integrations/status.js';
export type { WorkflowStatus } from '../workflows/messages/integration.js';

export * from './ai-apply/exports.js';
