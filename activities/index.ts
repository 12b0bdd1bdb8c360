import { applyActivities } from './apply/index.js';
import { drainEndpoint, type DrainInput } from './delivery/drain-endpoint.js';
import type { Dependencies } from './dependencies.js';
import { housekeepingActivities, type Supervisor } from './housekeeping.js';
import { keepAlive } from './keep-alive.js';
import { syncIntegration, type SyncInput } from './sync/sync-integration.js';
import { performWrite } from './writes/perform-write.js';

export function createActivities(deps: Dependencies, supervisor: Supervisor) {
  return {
    syncIntegration: (input: SyncInput) => syncIntegration(deps, input),
    keepAlive: (input: SyncInput) => keepAlive(deps, input),
    performWrite: (input: { writeId: string; now: number }) => performWrite(deps, input),
    drainEndpoint: (input: DrainInput) => drainEndpoint(deps, input),
    ...applyActivities(deps),
    ...housekeepingActivities(deps, supervisor),
  };
}

export type Activities = ReturnType<typeof createActivities>;
