import { randomUUID } from 'node:crypto';
import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { Write } from '../../connectors/engine/writes.js';
import { SECOND } from '../../core/duration.js';
import type { Integration } from '../../core/integrations/integration.js';
import { matchesSearch, scanFor } from '../../core/search.js';
import { isUnifiedAction } from '../../core/unified/writes/index.js';
import { parseInput } from '../../core/validation.js';
import { resolutionSchema, writeSchema, type WriteStatus } from '../../core/writes.js';
import { getIntegration } from '../../store/integrations.js';
import { getWrite, listWrites } from '../../store/writes/writes.js';
import type { App, ServerDependencies } from '../dependencies.js';
import {
  answers,
  flagSchema,
  idParams,
  listOf,
  pageQuery,
  paginate,
  SEQUENCE_NUMBER,
  success,
  uuidParams,
} from '../envelope.js';
import { ApiError } from '../errors.js';
import { actingUser, openProvider } from '../provider-access.js';
import { aboutWrite } from '../write-subject.js';

/** Room for the 10 MB of attachments that Kombo allows, in base64. */
export const WRITE_BODY_LIMIT = 15 * 2 ** 20;
/** Under the 30 s after which many clients and proxies give up. */
export const WRITE_WAIT_MS = 25 * SECOND;

export const writeHeaders = z.looseObject({
  'idempotency-key': z
    .string()
    .min(1)
    .max(255)
    .optional()
    .describe("A repeat with the same key sends nothing, and gives the first one's outcome"),
  'on-behalf-of': z.string().optional().describe("The provider's id of the user to act as"),
});

/** Stores a write, or finds the one that this request repeats. Returns its id, and drops the request's body. */
export async function startWrite(
  deps: ServerDependencies,
  integration: Integration,
  request: FastifyRequest,
  {
    action,
    idempotencyKey,
    inputFor,
  }: { action: string; idempotencyKey: string | null; inputFor: (write: Write) => unknown },
): Promise<string> {
  const actAs = actingUser(request);
  const fingerprint = JSON.stringify([action, request.params, request.body, actAs]);
  const id = await deps.client.writes.start(
    deps.vault,
    { integrationId: integration.id, idempotencyKey, fingerprint },
    action,
    async () => {
      const { title, writes = {} } = openProvider(deps, integration, { actAs }).provider;
      const write = Object.hasOwn(writes, action) ? writes[action] : undefined;
      if (write) {
        const input = await inputFor(write);
        return { input, actAs, about: await aboutWrite(deps, integration, request, input) };
      }
      const known =
        Object.keys(writes)
          .filter((name) => isUnifiedAction(name) === isUnifiedAction(action))
          .join(', ') || 'none';
      throw new ApiError(
        400,
        'INTEGRATION.ACTION_NOT_AVAILABLE',
        `${title} has no write "${action}". It has ${known}.`,
      );
    },
  );
  request.visit.dropBody();
  return id;
}

const listQuery = pageQuery(SEQUENCE_NUMBER).extend({
  status: writeSchema.shape.status.optional(),
  search: z
    .string()
    .max(200)
    .optional()
    .describe("Words of the candidate's name or email, of the job's name, or of an id"),
});

async function pageOfWrites(
  { db, vault }: ServerDependencies,
  among: string[] | null,
  query: z.output<typeof listQuery>,
) {
  const { search, status, cursor, page_size } = query;
  const read = (most: number) =>
    scanFor<WriteStatus & { seq: string }>(
      most,
      (limit, after) => listWrites(db, vault, among, { before: after?.seq ?? cursor, status, limit }),
      search
        ? ({ id, integration_id, about }) =>
            matchesSearch(search, [id, integration_id, ...Object.values(about ?? {})])
        : undefined,
    );
  const { results, next } = await paginate(page_size, read, ({ seq }) => seq);
  return success({ results: results.map(({ seq, ...write }) => write), next });
}

export function writeRoutes(app: App, deps: ServerDependencies): void {
  const { db, vault, client } = deps;
  const tags = ['Writes'];
  const response = answers(writeSchema);

  app.post(
    '/v1/integrations/:id/writes/:action',
    {
      config: { scope: 'write', isTraffic: true },
      bodyLimit: WRITE_BODY_LIMIT,
      schema: {
        tags,
        summary: 'Make a change at the provider, once',
        params: idParams.extend({
          action: z
            .string()
            .refine((action) => action !== 'apply', 'Use POST /v1/ats/jobs/{id}/applications')
            .refine(
              (action) => !isUnifiedAction(action),
              'A unified write has a route of its own. /docs lists them',
            ),
        }),
        headers: writeHeaders,
        querystring: z.object({ wait: flagSchema.default(true).describe('For up to 25 s') }),
        body: z.record(z.string(), z.unknown()),
        response,
      },
    },
    async (request) => {
      const { params, headers, query, visit } = request;
      const id = await startWrite(deps, await getIntegration(db, params.id), request, {
        action: params.action,
        // The same move or note can be meant twice.
        idempotencyKey: headers['idempotency-key'] ?? randomUUID(),
        inputFor: (write) => parseInput(write.input, request.body),
      });
      return success(await client.writes.wait(vault, id, query.wait ? WRITE_WAIT_MS : 0, visit.signal));
    },
  );

  app.get(
    '/v1/integrations/:id/writes',
    {
      config: { scope: 'read' },
      schema: {
        tags,
        summary: 'List writes, newest first',
        params: idParams,
        querystring: listQuery,
        response: answers(listOf(writeSchema)),
      },
    },
    async ({ params, query }) => pageOfWrites(deps, [(await getIntegration(db, params.id)).id], query),
  );

  app.get(
    '/v1/writes',
    {
      config: { scope: 'read', confinesItself: true },
      schema: {
        tags,
        summary: "Search every integration's writes, newest first",
        querystring: listQuery,
        response: answers(listOf(writeSchema)),
      },
    },
    ({ caller, query }) => pageOfWrites(deps, caller.integrations, query),
  );

  app.get(
    '/v1/writes/:id',
    {
      config: { scope: ['read', 'write'], confinesItself: true },
      schema: { tags, summary: 'Show a write', params: uuidParams, response },
    },
    async ({ params, caller }) => success(await getWrite(db, vault, params.id, caller.integrations)),
  );

  app.post(
    '/v1/writes/:id/resolve',
    {
      config: { scope: ['write', 'qa'], confinesItself: true },
      schema: {
        tags,
        summary: 'Decide on a write whose outcome is unknown',
        params: uuidParams,
        body: resolutionSchema,
        response,
      },
    },
    async ({ params, body, caller }) => {
      await getWrite(db, vault, params.id, caller.integrations);
      await client.writes.resolve(vault, params.id, body.decision, body);
      return success(await getWrite(db, vault, params.id));
    },
  );
}
