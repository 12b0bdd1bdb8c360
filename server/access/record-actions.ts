import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import { insertAction } from '../../store/access/actions.js';
import type { App, ServerDependencies } from '../dependencies.js';
import { integrationIdIn, onlyReads } from './rights.js';

const text = z.string().optional().catch(undefined);
const namesSchema = z.object({ id: text, name: text, integration_id: text }).catch({});

/** Notes which key made each change that succeeded. Bodies are left out, since they hold secrets and personal data. */
export function recordActions(app: App, { db }: ServerDependencies): void {
  const answers = new WeakMap<FastifyRequest, unknown>();
  app.addHook('preSerialization', (request, _reply, payload, done) => {
    answers.set(request, (payload as { data?: unknown }).data);
    done(null, payload);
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
    }).catch((error: unknown) =>
      request.log.error({ err: error }, 'An action was done, but could not be recorded'),
    );
  });
}
