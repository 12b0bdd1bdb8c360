import { InputError, messageOf } from '../../core/errors.js';
import type { JsonObject } from '../../core/json.js';
import type { Api } from '../api.js';
import { KINDS } from './installation.js';
import { titleOf, type Step } from './plan.js';

export interface Outcome {
  id: string;
  /** A signing secret that the server made, and shows only now. */
  secret?: string;
}

async function createEndpoint(api: Api, { enabled, ...settings }: JsonObject): Promise<Outcome> {
  // 0.2.0 cannot edit an endpoint that holds these, even at their defaults.
  for (const [field, byDefault] of Object.entries({ lists: null, notice_days: null, concurrency: 1 }))
    if (settings[field] === byDefault) delete settings[field];
  const { id, secret } = await api.call<{ id: string; secret: string | null }>(
    'POST',
    '/v1/endpoints',
    settings,
  );
  if (enabled === false) await api.call('PATCH', `/v1/endpoints/${id}`, { enabled });
  return { id, secret: secret && !settings.secret ? secret : undefined };
}

async function carryOut(
  api: Api,
  { action, kind, name, id = name, revision, body = {} }: Step,
): Promise<Outcome> {
  const route = `/v1/${KINDS[kind].route}`;
  if (action === 'create' && kind === 'endpoints') return createEndpoint(api, body);
  if (action === 'create') await api.call('POST', route, { ...body, id });
  else if (action === 'remove') await api.call('DELETE', `${route}/${encodeURIComponent(id)}`);
  // The revision refuses a change that was shown against settings that have changed since.
  else await api.call('PATCH', `${route}/${encodeURIComponent(id)}`, { ...body, revision });
  return { id };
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
        `${titleOf(step)}: ${messageOf(error)}\n${done} of ${steps.length} changes were made, and stay. Apply the file again for the rest.`,
      );
    }
  }
}
