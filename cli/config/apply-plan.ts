import type { ConfigEntry } from '../../core/config-entries.js';
import { InputError, messageOf } from '../../core/errors.js';
import type { JsonObject } from '../../core/json.js';
import { RefusedError, type Api } from '../api.js';
import { KINDS } from './installation.js';
import { titleOf, type Step } from './plan.js';
import { withoutValues } from './references.js';

export interface Outcome {
  id: string;
  /** A signing secret that the server made, and shows only now. */
  secret?: string;
}

async function createEndpoint(
  api: Api,
  name: string,
  { enabled, ...settings }: JsonObject,
): Promise<Outcome> {
  // 0.2.0 cannot edit an endpoint that holds these, even at their defaults.
  for (const [field, byDefault] of Object.entries({ lists: null, notice_days: null, concurrency: 1 }))
    if (settings[field] === byDefault) delete settings[field];
  const { id, secret } = await api.call<{ id: string; secret: string | null }>(
    'POST',
    '/v1/endpoints',
    settings,
  );
  // From here on, a refusal no longer means that nothing was made.
  const halfDone = (error: unknown) => Promise.reject(new Error(messageOf(error)));
  if (enabled === false) await api.call('PATCH', `/v1/endpoints/${id}`, { enabled }).catch(halfDone);
  // The server allows two of one name, and both would deliver. Whoever sees another's gives way.
  const entries = await api.all<ConfigEntry>('/v1/config/endpoints').catch(halfDone);
  if (entries.some((entry) => entry.name === name && entry.id !== id)) {
    await api.call('DELETE', `/v1/endpoints/${id}`).catch(halfDone);
    throw new RefusedError(409, 'Someone else has added it meanwhile.');
  }
  return { id, secret: secret && !settings.secret ? secret : undefined };
}

async function carryOut(
  api: Api,
  { action, kind, name, id = name, revision, body = {} }: Step,
): Promise<Outcome> {
  const route = `/v1/${KINDS[kind].route}`;
  if (action === 'create' && kind === 'endpoints') return createEndpoint(api, name, body);
  if (action === 'create') await api.call('POST', route, { ...body, id });
  else if (action === 'remove') await api.call('DELETE', `${route}/${encodeURIComponent(id)}`);
  // The revision refuses a change that was shown against settings that have changed since.
  else await api.call('PATCH', `${route}/${encodeURIComponent(id)}`, { ...body, revision });
  return { id };
}

/** Without a clear refusal, the server may have acted. */
function doubtAbout({ action, kind, body }: Step, error: unknown): string {
  if (error instanceof RefusedError && error.status < 500) return '';
  if (action !== 'create' || kind !== 'endpoints') return ' This one may have been made too.';
  const enabled = body?.enabled === false ? ', and be enabled' : '';
  return ` This one may have been made too${enabled}. \`syncline endpoints list\` tells.`;
}

/** Stops at the first failure, since a later step may count on an earlier one. */
export async function applySteps(
  api: Api,
  steps: Step[],
  onDone: (step: Step, outcome: Outcome) => void,
): Promise<void> {
  for (const [done, step] of steps.entries()) {
    try {
      onDone(step, await carryOut(api, step));
    } catch (error) {
      throw new InputError(
        `${titleOf(step)}: ${withoutValues(messageOf(error), step.variables ?? [])}\n${done} of ${steps.length} changes were made, and stay.${doubtAbout(step, error)} Apply the file again for the rest.`,
      );
    }
  }
}
