import type { ModelState } from '../integrations/integration.js';
import { allowsMore, areSame, intersectPolicies, type Policy } from '../privacy/policy.js';
import { isServed, type Basis, type ModelProjection, type ProjectionState } from './state.js';
import { isFact, type Backlog, type Cause, type Task } from './tasks.js';

/** What planning needs to know of a provider's mappings. */
export interface Mappings {
  version: string;
  /** For each model that makes lists: the models that those read. */
  modelsBehind: Map<string, string[]>;
  /** The models whose references joins follow. */
  indexed: string[];
  /** The value of the setting that chooses what is fetched, if there is one. */
  scope?: unknown;
  /** Settings choose the lists, so a new version may leave some behind. */
  mayDropLists: boolean;
}

export interface PlanInput {
  before: ProjectionState | null;
  mappings: Mappings;
  policy: Policy;
  models: readonly ModelState[];
  /** The models that the open run has yet to fetch. */
  fetching: readonly string[];
  /** Nothing has been fetched yet. */
  isEmpty: boolean;
  backlog: Backlog;
}

export interface ProjectionPlan {
  state: ProjectionState;
  tasks: Task[];
  /** Changes that are still owed cannot be told from the effects of these tasks, and go unreported. */
  absorbsChanges: boolean;
}

/** Compares what the unified records were built from with what they should be, and lists the work in between. */
export function planProjection(input: PlanInput): ProjectionPlan {
  const { before, mappings, models, isEmpty, backlog } = input;
  const isNewMapping = before?.version !== mappings.version;
  const entries = new Map(models.map((state) => [state.model, entryOf(before, state)]));
  const tasks: Task[] = [];

  if (isNewMapping && mappings.mayDropLists && !isEmpty)
    tasks.push({ kind: 'drop', cause: 'mapping', model: models[0]?.model ?? '' });
  // Joins follow the index of references, so it comes first. A model that was not synced has missed new mappings.
  for (const { model } of models) {
    const isOutdated = isNewMapping || !before.models[model];
    if (isOutdated && mappings.indexed.includes(model) && !isEmpty)
      tasks.push({ kind: 'index', cause: isNewMapping ? 'mapping' : 'settings', model, after: '' });
  }

  let absorbsChanges = false;
  for (const [model, entry] of entries) {
    const behind = mappings.modelsBehind.get(model);
    if (!behind) Object.assign(entry, { basis: null, isServed: entry.isLoaded });
    const basis = behind && entry.isLoaded ? basisOf(input, entries, entry, behind) : null;
    if (!basis || (!isNewMapping && areSame(basis, entry.basis))) continue;

    const isErasure = entry.basis !== null && allowsMore(entry.basis.policy, basis.policy);
    const gained = basis.models.filter((joined) => !entry.basis?.models.includes(joined));
    const isRecovery = gained.length > 0 && gained.every((joined) => entries.get(joined)?.wasMissed);
    const cause = causeOf(entry, { isNewMapping, isErasure, isRecovery });
    // These must be done before the next fetch. The others let the changes that are owed go first.
    const isUrgent = entry.isServed && (isNewMapping || isErasure || adds(entry.basis?.scopes, basis.scopes));
    if (entry.isServed && !isUrgent && backlog.causes.some(isFact)) continue;
    absorbsChanges ||= isUrgent;
    for (const joined of entry.isServed ? [] : (behind ?? [])) {
      const other = entries.get(joined);
      if (other && !other.isLoaded) other.wasMissed = true;
    }
    entry.basis = basis;
    tasks.push({ kind: 'scan', cause, model, after: '' });
  }
  return { state: { version: mappings.version, models: Object.fromEntries(entries) }, tasks, absorbsChanges };
}

const distinct = <T>(values: T[]) => [
  ...new Map(values.map((value) => [JSON.stringify(value), value])).values(),
];

function adds(before: unknown[] | undefined, after: unknown[]): boolean {
  return before !== undefined && distinct([...before, ...after]).length > before.length;
}

function causeOf(
  { isServed }: ModelProjection,
  what: Record<'isNewMapping' | 'isErasure' | 'isRecovery', boolean>,
): Cause {
  if (!isServed) return 'first_load';
  if (what.isNewMapping) return 'mapping';
  return what.isErasure ? 'erasure' : what.isRecovery ? 'recovery' : 'settings';
}

function entryOf(before: ProjectionState | null, state: ModelState): ModelProjection {
  const known = before?.models[state.model];
  // A model that comes back has stale records until it has been fetched again.
  const isLoaded =
    known?.isLoaded ||
    (state.syncedAt !== null && (!before || !owesFullFetch(state) || state.problem?.kind === 'rejected'));
  return {
    isLoaded,
    isServed: isServed(before, state),
    wasMissed: known?.wasMissed,
    basis: known?.basis ?? null,
  };
}

/** A model that has always been refused holds nothing back. */
function owesFullFetch({ wanted, listing, problem, syncedAt }: ModelState): boolean {
  return (
    (wanted === 'full' || listing?.mode === 'full') && (syncedAt !== null || problem?.kind !== 'rejected')
  );
}

/** Null while a first build waits for the models that it joins, or each record would be built again for each. */
function basisOf(
  { policy, mappings, models, fetching }: PlanInput,
  entries: ReadonlyMap<string, ModelProjection>,
  { basis, isServed }: ModelProjection,
  behind: readonly string[],
): Basis | null {
  const states = models.filter(({ model }) => behind.includes(model));
  const loaded = behind.filter((model) => entries.get(model)?.isLoaded).sort();
  const isLoading = states.some(({ model }) => !loaded.includes(model) && fetching.includes(model));
  if (isLoading && !basis && !isServed) return null;
  // What new settings bring in stays out of sight until all of it has been fetched.
  const earlier = states.some(owesFullFetch) ? basis : null;
  return {
    models: isLoading && basis ? loaded.filter((model) => basis.models.includes(model)) : loaded,
    policy: states.reduce((common, { widenedFrom }) => intersectPolicies(widenedFrom ?? common, common), {
      ...policy,
      filter: null,
    } as Policy),
    scopes: mappings.scope === undefined ? [] : distinct([...(earlier?.scopes ?? []), mappings.scope]),
  };
}
