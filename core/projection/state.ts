import type { ModelState } from '../integrations/integration.js';
import type { Policy } from '../privacy/policy.js';

/**
 * What a model's unified records are built from. It follows the configuration only when the mirror has caught up with
 * that, and then in one silent rebuild. So loading a model or a field is never taken for a change.
 */
export interface Basis {
  /** The models that joins read, the model's own included. */
  models: string[];
  /** The fields that mappings get to see, and that lists show. */
  policy: Policy;
  /** Values of the setting that chooses what is fetched. Mappings see only what each of them would fetch. */
  scopes: unknown[];
}

export interface ModelProjection {
  /** The model has been fetched in full since it was added. */
  isLoaded: boolean;
  /** Its lists have been built once, and can be read. */
  isServed: boolean;
  /** Lists were built without it, because it could not be loaded. */
  wasMissed?: boolean;
  /** Null until the first build begins, and for a model that makes no list. */
  basis: Basis | null;
}

export interface ProjectionState {
  /** Of the mappings. */
  version: string;
  models: Record<string, ModelProjection>;
}

/** Whether a model's lists can be read. Without an entry, 0.2.0 may have stored the model, and its flag tells. */
export function isServed(projection: ProjectionState | null, state: ModelState): boolean {
  return projection?.models[state.model]?.isServed ?? (state.syncedAt !== null && !('firstBuild' in state));
}
