/** Works out the requests that make an installation match a file. It changes nothing. */
import { areIdentical } from '../../core/changes/equality.js';
import { isReference, valueAt, type ConfigEntry, type Preview } from '../../core/config-entries.js';
import { InputError } from '../../core/errors.js';
import { isJsonObject, objectIn, type Json, type JsonObject } from '../../core/json.js';
import { RefusedError, type Api } from '../api.js';
import type { ConfigFile } from './file.js';
import {
  assertDistinct,
  KINDS,
  readInstallation,
  SECTIONS,
  type Installation,
  type Kind,
} from './installation.js';
import { assertNoPlaceholder, MERGED, resolve, variablesIn, withoutValues } from './references.js';

export interface Subject {
  kind: Kind;
  name: string;
}

export interface Step extends Subject, Preview {
  action: 'create' | 'update' | 'remove';
  id?: string;
  /** It holds secrets, unlike the rest. */
  body?: JsonObject;
  /** Those that `body` was filled from. */
  variables?: string[];
}

export interface Plan {
  steps: Step[];
  skipped: (Subject & { reason: string })[];
  /** What only the installation has: a whole entry, or with `setting` a part of one. */
  extra: (Subject & { setting?: string })[];
}

export const SECRET = '(secret)';

export const titleOf = ({ kind, name }: Subject) => `${KINDS[kind].noun} "${name}"`;

export async function makePlan(api: Api, file: ConfigFile, { prune = false }): Promise<Plan> {
  const installation = await readInstallation(api);
  assertDistinct(
    installation.endpoints.filter(({ name }) => prune || Object.hasOwn(file.endpoints ?? {}, name)),
  );
  const planner = new Planner(api, installation);
  // Endpoints go first, to get the events of the rest.
  const endpoints = await planner.stepsFor('endpoints', file.endpoints);
  const scopes = await planner.stepsFor('scope_configs', file.scope_configs);
  const integrations = await planner.stepsFor('integrations', file.integrations);
  if (planner.faults.length > 0) throw new InputError(['Nothing was changed.', ...planner.faults].join('\n'));

  // An integration that leaves a scope config does so before that changes, lest it erase what it means to keep.
  const changedScopes = scopes.filter(({ action }) => action === 'update');
  const late = integrations.filter(({ name }) =>
    changedScopes.some(({ id }) => id === planner.scopeIds.get(name)),
  );
  const early = integrations.filter((step) => !late.includes(step));
  const hasLeft = new Set(early.map(({ name }) => name));
  for (const step of changedScopes)
    step.effects = step.effects.filter(({ integration_id: id }) => !hasLeft.has(id));
  const newScopes = scopes.filter(({ action }) => action === 'create');
  const steps = [...endpoints, ...newScopes, ...early, ...changedScopes, ...late];

  const { skipped, extra } = planner;
  const usedScopes = new Set(planner.scopeIds.values());
  // A skipped endpoint may be an old one under a new name.
  const mayPrune = prune && !skipped.some(({ kind }) => kind === 'endpoints');
  for (const kind of SECTIONS) {
    const wanted = file[kind];
    for (const { id, name } of installation[kind]) {
      if (!wanted || Object.hasOwn(wanted, name)) continue;
      const isRemovable = kind === 'endpoints' || (kind === 'scope_configs' && !usedScopes.has(id));
      if (mayPrune && isRemovable) steps.push({ action: 'remove', kind, name, id, changes: [], effects: [] });
      else extra.push({ kind, name });
    }
  }
  return { steps, skipped, extra };
}

class Planner {
  readonly faults: string[] = [];
  readonly skipped: Plan['skipped'] = [];
  readonly extra: Plan['extra'] = [];
  /** Each integration's scope config once the plan is carried out. */
  readonly scopeIds = new Map<string, Json | undefined>();
  private readonly plannedScopes = new Map<Json | undefined, JsonObject>();

  constructor(
    private readonly api: Api,
    private readonly installation: Installation,
  ) {
    for (const { name, settings } of installation.integrations)
      this.scopeIds.set(name, settings.scope_config_id);
  }

  /** Every entry is checked, so that one run names all that is wrong. */
  async stepsFor(kind: Kind, entries: Record<string, JsonObject> = {}): Promise<Step[]> {
    const existing = new Map(this.installation[kind].map((entry) => [entry.name, entry]));
    const steps: Step[] = [];
    for (const [name, wanted] of Object.entries(entries)) {
      try {
        const step = await this.stepFor({ kind, name }, wanted, existing.get(name));
        if (step) steps.push(step);
      } catch (error) {
        if (!(error instanceof InputError) || !isAboutEntry(error)) throw error;
        if (
          kind === 'integrations' &&
          !existing.has(name) &&
          !wanted.credentials &&
          error.message.startsWith('credentials')
        )
          this.skipped.push({
            kind,
            name,
            reason: 'It has no credentials here. Connect it first, or give it credentials in the file.',
          });
        else this.faults.push(`${titleOf({ kind, name })}: ${error.message}`);
      }
    }
    return steps;
  }

  private async stepFor(
    subject: Subject,
    entry: JsonObject,
    current?: ConfigEntry,
  ): Promise<Step | undefined> {
    const { kind, name } = subject;
    // Operators pause and disable things for reasons of the day, which a file must not undo.
    const { paused, enabled, ...wanted } = entry;
    if ([paused, enabled].some((flag) => flag !== undefined && typeof flag !== 'boolean'))
      throw new InputError(`${paused === undefined ? 'enabled' : 'paused'}: Use true or false.`);
    const { settings, missing } = resolve(wanted, current?.settings);
    if (missing.length > 0) {
      const orElse = kind === 'integrations' && !current ? ', or connect it here first' : '';
      this.skipped.push({ ...subject, reason: `Set ${missing.join(', ')}${orElse}.` });
      return undefined;
    }
    for (const setting of wanted.settings ? Object.keys(objectIn(current?.settings.settings)) : [])
      if (valueAt(wanted, ['settings', setting]) === undefined) this.extra.push({ ...subject, setting });
    if (current && isUnchanged(settings, current.settings)) return undefined;

    const scopeId =
      'scope_config_id' in settings ? settings.scope_config_id : current?.settings.scope_config_id;
    const scope = this.plannedScopes.get(scopeId);
    const variables = variablesIn(wanted);
    const preview = await this.api
      .call<Preview>('POST', `/v1/config/${KINDS[kind].route}/preview`, {
        name,
        id: current?.id,
        settings,
        scope_configs: scope && { [scopeId as string]: scope },
      })
      .catch((error: unknown) => {
        if (!(error instanceof RefusedError)) throw error;
        throw new RefusedError(error.status, withoutValues(error.message, variables));
      });
    if (preview.changes.length === 0) return undefined;
    for (const {
      path: [field = ''],
      value,
    } of preview.changes)
      if (variablesIn(value as Json).length > 0) assertNoPlaceholder(field, wanted[field]);
    if (kind === 'integrations') this.scopeIds.set(name, scopeId);
    if (kind === 'scope_configs')
      this.plannedScopes.set(name, current ? { ...current.settings, ...settings } : valuesOf(preview));

    const label = kind === 'endpoints' && valuesOf(preview).label ? { label: name } : undefined;
    const start = { ...(paused === true && { paused }), ...(enabled === false && { enabled }) } as JsonObject;
    const changes = [
      ...preview.changes.map((change) => withoutVariables(change, wanted)),
      ...(current ? [] : Object.entries(start).map(([flag, value]) => ({ path: [flag], value }))),
    ];
    const body = current ? changedPart(settings, preview) : { ...settings, ...start };
    const action = current ? 'update' : 'create';
    return {
      action,
      ...subject,
      id: current?.id,
      ...preview,
      changes,
      variables,
      body: { ...body, ...label },
    };
  }
}

/** As against a server that is away, or a key without the rights. */
function isAboutEntry(error: InputError): boolean {
  return error instanceof RefusedError ? [400, 404, 409].includes(error.status) : error.cause === undefined;
}

/** Spares a request for each of thousands of integrations. */
function isUnchanged(settings: JsonObject, current: JsonObject): boolean {
  return Object.entries(settings).every(([field, value]) =>
    MERGED.includes(field) && value && typeof value === 'object'
      ? Object.entries(value).every(([name, inner]) =>
          areIdentical(inner as Json, valueAt(current, [field, name])),
        )
      : areIdentical(value, current[field]),
  );
}

const valuesOf = ({ changes }: Preview) =>
  Object.fromEntries(changes.map(({ path, value }) => [path.join('.'), value])) as JsonObject;

/** Saving a field again is not always idle: an endpoint's `integrations` would take in a reused id. */
function changedPart(settings: JsonObject, { changes }: Preview): JsonObject {
  const changed = new Set(changes.map(({ path: [field] }) => field));
  return Object.fromEntries(Object.entries(settings).filter(([field]) => changed.has(field)));
}

/** A variable may hold a secret that does not look like one. */
function withoutVariables(
  change: Preview['changes'][number],
  wanted: JsonObject,
): Preview['changes'][number] {
  const value = valueAt(wanted, change.path);
  if (variablesIn(value).length > 0) return { path: change.path, value };
  return { ...change, previousValue: masked(change.previousValue), value: masked(change.value) };
}

/** The server hides a secret behind the variable that an export would name, which is not where this one is from. */
function masked(value: unknown): unknown {
  if (isReference(value)) return SECRET;
  if (Array.isArray(value)) return value.map(masked);
  if (!isJsonObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([name, inner]) => [name, masked(inner)]));
}
