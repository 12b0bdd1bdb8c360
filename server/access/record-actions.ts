import { isDeepStrictEqual } from 'node:util';
import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { OperatorAction } from '../../core/api-keys.js';
import { changedPaths, type PathChange } from '../../core/changes/changed-paths.js';
import type { JsonObject } from '../../core/json.js';
import { insertAction } from '../../store/access/actions.js';
import { listEndpoints } from '../../store/delivery/endpoints.js';
import type { App, ServerDependencies } from '../dependencies.js';
import { integrationIdIn, onlyReads } from './rights.js';

const text = z.string().optional().catch(undefined);
const namesSchema = z
  .object({ id: text, name: text, integration_id: text, label: text, destination: text })
  .catch({});

const edits = new WeakMap<FastifyRequest, NonNullable<OperatorAction['changes']>>();

const asJson = (settings: object) => JSON.parse(JSON.stringify(settings)) as JsonObject;

/**
 * URLs lose the parts that may be secret, and a monitor the `channels` that it takes for Kadoa's sake, which hold
 * tokens. If only those differ, the change has no values.
 */
function withoutSecrets(change: PathChange): Partial<PathChange> & { path: string } {
  if (change.path.startsWith('monitor.channels')) return { path: 'monitor.channels' };
  const shown = JSON.parse(JSON.stringify(change), (key, value: unknown) => {
    if (key === 'channels' && change.path === 'monitor') return undefined;
    const url = typeof value === 'string' && value.includes('://') && URL.parse(value);
    return url ? `${url.protocol}//${url.host}${url.pathname}` : value;
  }) as PathChange;
  return isDeepStrictEqual(shown.previousValue, shown.value) ? { path: change.path } : shown;
}

/** Adds to a request's record what it changed. Of `secrets` only the names are kept. */
export function noteEdit(
  request: FastifyRequest,
  before: object,
  after: object,
  secrets: string[] = [],
): void {
  const changes = [
    ...changedPaths(asJson(before), asJson(after)).map(withoutSecrets),
    ...secrets.map((path) => ({ path })),
  ];
  edits.set(request, [...(edits.get(request) ?? []), ...changes]);
}

/** Notes which key or person made each change that succeeded. Bodies are left out, since they hold secrets and personal data. */
export function recordActions(app: App, { db }: ServerDependencies): void {
  const answers = new WeakMap<FastifyRequest, unknown>();
  app.addHook('preSerialization', (request, _reply, payload, done) => {
    answers.set(request, (payload as { data?: unknown }).data);
    done(null, payload);
  });

  // A removal answers with nothing, so the endpoint's name is read before it.
  const endpointNames = new WeakMap<FastifyRequest, string>();
  app.addHook('preHandler', async (request) => {
    if (onlyReads(request) || !request.routeOptions.url?.startsWith('/v1/endpoints/:id')) return;
    const [found] = await listEndpoints(db, { only: namesSchema.parse(request.params).id, limit: 1 });
    if (found) endpointNames.set(request, found.config.label ?? found.config.destination);
  });

  app.addHook('onSend', async (request, reply) => {
    const { url = '', config, schema } = request.routeOptions;
    if (reply.statusCode >= 300 || !config.scope || config.isTraffic || onlyReads(request)) return;
    const [params, answer] = [namesSchema.parse(request.params), namesSchema.parse(answers.get(request))];
    const created = url === '/v1/integrations' ? answer.id : answer.integration_id;
    const integrationId =
      integrationIdIn(request) ?? request.caller.link?.plan.integrationId ?? created ?? null;
    const subject = url.startsWith('/v1/keys')
      ? answer.name
      : url.includes('/people/')
        ? answer.id
        : (params.id ?? answer.id);
    await insertAction(db, {
      key_name: request.caller.name,
      action: schema?.summary?.split(';')[0] ?? '',
      route: `${request.method} ${url}`,
      integration_id: integrationId,
      subject: subject === integrationId ? null : (subject ?? null),
      subject_name:
        (answer.destination && (answer.label ?? answer.destination)) ?? endpointNames.get(request) ?? null,
      changes: edits.get(request) ?? null,
    }).catch((error: unknown) =>
      request.log.error({ err: error }, 'An action was done, but could not be recorded'),
    );
  });
}
