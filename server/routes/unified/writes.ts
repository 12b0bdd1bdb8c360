import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { ConflictError } from '../../../core/errors.js';
import type { UnifiedRecordOf } from '../../../core/unified/model/index.js';
import { EFFECTS, routeOf, type UnifiedWrite } from '../../../core/unified/writes/definition.js';
import { UNIFIED_ACTIONS, UNIFIED_WRITES, type UnifiedInput } from '../../../core/unified/writes/index.js';
import { getIntegration } from '../../../store/integrations.js';
import { forgetRequestsFor } from '../../../store/writes/writes.js';
import type { App, ServerDependencies } from '../../dependencies.js';
import { answersWithWarnings, optionalBody, success } from '../../envelope.js';
import { startWrite, WRITE_BODY_LIMIT, writeHeaders } from '../writes.js';
import { applyInputFor } from './apply.js';
import { integrationHeader } from './open-list.js';
import { awaitOutcome } from './outcome.js';
import { operationIdFor, remoteIdsOf, routeFor } from './remote-ids.js';

type NewCandidate = UnifiedInput<'ats_create_candidate'>['request'];

/** Where a provider has no call of its own for it, a new candidate is a new application, turned inside out. */
function asCandidate(application: UnifiedRecordOf<'ats_applications'>): object {
  const { candidate, ...state } = application;
  return { ...candidate, applications: [state] };
}

export function unifiedWriteRoutes(app: App, deps: ServerDependencies): void {
  for (const action of UNIFIED_ACTIONS) {
    const definition: UnifiedWrite = UNIFIED_WRITES[action];
    const { method, path } = routeOf(definition);
    const { url, params } = routeFor(path);
    const { dedupesEqualRequests } = EFFECTS[definition.effect];
    app.route({
      method,
      url,
      config: { scope: 'write', isTraffic: true },
      bodyLimit: WRITE_BODY_LIMIT,
      schema: {
        tags: ['Unified API'],
        operationId: operationIdFor(action),
        summary: definition.summary,
        description: `Without an Idempotency-Key, an equal request ${dedupesEqualRequests ? "gives the first one's outcome" : 'is another write'}.`,
        params,
        headers: integrationHeader.extend(writeHeaders.shape),
        body: optionalBody(definition.body),
        response: answersWithWarnings(definition.result ?? z.object({})),
      },
      async handler(request, reply) {
        const { headers } = request;
        const integration = await getIntegration(deps.db, headers['x-integration-id']);
        const goesAsApplication =
          action === 'ats_create_candidate' && !deps.catalog.get(integration.provider).writes?.[action];
        const idempotencyKey = headers['idempotency-key'] ?? (dedupesEqualRequests ? null : randomUUID());

        const id = await startWrite(deps, integration, request, {
          action: goesAsApplication ? 'apply' : action,
          idempotencyKey,
          async inputFor() {
            const { body } = request;
            if (!goesAsApplication)
              return {
                ids: await remoteIdsOf(deps, integration, definition.ids, request.params, body),
                request: body,
              };
            const { application, ...rest } = body as NewCandidate;
            return applyInputFor(deps, integration, application.job_id, {
              ...rest,
              stage_id: application.stage_id,
            });
          },
        });
        const outcome = await awaitOutcome(deps, reply, id, {
          repeatsFindIt: dedupesEqualRequests || 'idempotency-key' in headers,
        });
        if (method === 'DELETE' && definition.result)
          await forgetRequestsFor(deps.db, integration.id, Object.values(request.params));
        if (!outcome && definition.result)
          throw new ConflictError(
            'An operator has confirmed that the provider has this write. Find its record in the list.',
          );

        const { data = {}, warnings = [] } = outcome ?? {};
        return {
          ...success(goesAsApplication ? asCandidate(data as UnifiedRecordOf<'ats_applications'>) : data),
          warnings,
        };
      },
    });
  }
}
