/** A SCIM 2.0 server for each integration whose identity provider pushes to it. */
import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import { secretsMatch } from '../../connectors/engine/signatures.js';
import { ConflictError } from '../../core/errors.js';
import { isJsonObject, nestsTooDeep, type JsonObject } from '../../core/json.js';
import { commaListSchema } from '../../core/schemas.js';
import { patchSchema } from '../../core/scim/patch.js';
import {
  messageUrn,
  RESOURCE_TYPES,
  sameName,
  ScimError,
  type ResourceType,
} from '../../core/scim/schemas.js';
import { parseInput } from '../../core/validation.js';
import { findIntegration, getIntegration, openCredentials } from '../../store/integrations.js';
import { awaitsSetup } from '../connect-links/setup.js';
import type { App, ServerDependencies } from '../dependencies.js';
import { answers, idParams, success } from '../envelope.js';
import { ApiError, apiErrorFor } from '../errors.js';
import { changedSetup } from '../integration-setup.js';
import { publicUrl } from '../public-url.js';
import { newScimToken, SCIM_PATH, scimAccessSchema, scimUrlOf } from '../scim/access.js';
import { Directory, USER_BYTES } from '../scim/directory.js';
import { DISCOVERY, MOST_RESULTS, serviceProviderConfig } from '../scim/discovery.js';

const MEDIA_TYPE = 'application/scim+json';
/** A group of 100,000 members, sent whole. */
const GROUP_BYTES = 16 * 2 ** 20;

const names = z.union([z.array(z.string()), commaListSchema]).optional();
const selectionSchema = z.object({ attributes: names, excludedAttributes: names });
const clamped = (least: number, most: number) =>
  z.coerce
    .number()
    .int()
    .transform((value) => Math.min(most, Math.max(least, value)));
const searchSchema = selectionSchema.extend({
  filter: z.string().max(1000).optional(),
  startIndex: clamped(1, 2 ** 31 - 1).default(1),
  count: clamped(0, MOST_RESULTS).default(100),
});
const resourceSchema = z.custom<JsonObject>(isJsonObject, 'Send the resource as a JSON object');

const paramsOf = ({ params }: FastifyRequest) => params as { integration: string; id: string };

function listResponse(Resources: object[], totalResults = Resources.length, startIndex = 1): object {
  return {
    schemas: [messageUrn('ListResponse')],
    totalResults,
    startIndex,
    itemsPerPage: Resources.length,
    Resources,
  };
}

export function scimRoutes(app: App, deps: ServerDependencies): void {
  const { db, vault, catalog } = deps;
  const base = `${SCIM_PATH}/:integration`;
  const config = {
    open: true,
    lane: 'inbound',
    customerIn: (request: FastifyRequest) => paramsOf(request).integration,
  } as const;
  const options = { config, schema: { hide: true }, bodyLimit: USER_BYTES };
  const baseUrlOf = (request: FastifyRequest) =>
    scimUrlOf(publicUrl(deps, request), paramsOf(request).integration);

  app.removeAllContentTypeParsers();
  app.addContentTypeParser(
    ['application/json', MEDIA_TYPE],
    { parseAs: 'string' },
    (_request, text: string, done) => {
      let body: unknown;
      try {
        body = text.trim() === '' ? undefined : JSON.parse(text);
      } catch {
        return done(new ScimError(400, 'invalidSyntax', 'The body is not valid JSON.'));
      }
      done(
        nestsTooDeep(body) ? new ScimError(400, 'invalidSyntax', 'The body is nested too deeply.') : null,
        body,
      );
    },
  );
  app.setErrorHandler((error: Error, request, reply) => {
    const answer = error instanceof ScimError ? error : apiErrorFor(error, request);
    const { status, message: detail } = answer;
    const scimType =
      answer instanceof ScimError ? answer.scimType : status === 400 ? 'invalidSyntax' : undefined;
    const body = { schemas: [messageUrn('Error')], status: String(status), scimType, detail };
    return reply
      .code(status)
      .headers(answer instanceof ApiError ? answer.headers : {})
      .type(MEDIA_TYPE)
      .send(body);
  });

  // An unknown integration is answered as a wrong token is.
  app.addHook('onRequest', async (request, reply) => {
    void reply.type(MEDIA_TYPE);
    const integration = await findIntegration(db, paramsOf(request).integration);
    const isOpen = integration && !integration.deleting && catalog.find(integration.provider)?.pushes;
    const token = isOpen ? openCredentials(vault, integration).token : undefined;
    const given = request.headers.authorization?.replace(/^Bearer +/i, '') ?? '';
    if (typeof token !== 'string' || !secretsMatch(given, token))
      throw new ApiError(401, null, 'The token is wrong, or has been replaced.', {
        'www-authenticate': 'Bearer',
      });
    if (integration && (integration.progress.isMoving || (await awaitsSetup(deps, integration))))
      throw new ApiError(503, null, 'This connection is not set up yet. Finish its link first.', {
        'retry-after': '60',
      });
  });

  function readOnly(path: string, read: (request: FastifyRequest) => object | undefined): void {
    app.all(base + path, options, (request) => {
      if (!['GET', 'HEAD'].includes(request.method))
        throw new ScimError(405, undefined, 'This can only be read.');
      return read(request) ?? notFound();
    });
  }
  function notFound(): never {
    throw new ScimError(404, undefined, 'There is no such resource. /ResourceTypes lists the kinds.');
  }
  app.all(`${base}/*`, options, notFound);
  readOnly('/ServiceProviderConfig', (request) => serviceProviderConfig(baseUrlOf(request)));
  for (const [kind, list] of Object.entries(DISCOVERY)) {
    readOnly(`/${kind}`, (request) => listResponse(list(baseUrlOf(request))));
    readOnly(`/${kind}/:id`, (request) =>
      list(baseUrlOf(request)).find(({ id }) => sameName(id, paramsOf(request).id)),
    );
  }

  const directoryOf = (request: FastifyRequest, type: ResourceType) =>
    new Directory(deps, paramsOf(request).integration, type, baseUrlOf(request));
  async function search(request: FastifyRequest, types: ResourceType[], given: unknown): Promise<object> {
    const asked = parseInput(searchSchema, given ?? {});
    const found: JsonObject[] = [];
    let count = 0;
    for (const type of types) {
      const rest = { startIndex: Math.max(1, asked.startIndex - count), count: asked.count - found.length };
      const { total, page } = await directoryOf(request, type).search({ ...asked, ...rest });
      found.push(...page);
      count += total;
    }
    return listResponse(found, count, asked.startIndex);
  }
  const types = Object.keys(RESOURCE_TYPES) as ResourceType[];
  app.post(`${base}/.search`, options, (request) => search(request, types, request.body));

  for (const type of types) {
    const all = base + RESOURCE_TYPES[type].endpoint;
    const writing = { ...options, bodyLimit: type === 'Group' ? GROUP_BYTES : USER_BYTES };
    const read = (request: FastifyRequest) => ({
      directory: directoryOf(request, type),
      id: paramsOf(request).id,
      selection: parseInput(selectionSchema, request.query),
    });
    app.get(all, options, (request) => search(request, [type], request.query));
    app.post(`${all}/.search`, options, (request) => search(request, [type], request.body));
    app.post(all, writing, async (request, reply) => {
      const { directory, selection } = read(request);
      const made = await directory.create(parseInput(resourceSchema, request.body), selection);
      const location = `${baseUrlOf(request)}${RESOURCE_TYPES[type].endpoint}/${made.id as string}`;
      return reply.code(201).header('location', location).send(made);
    });
    app.get(`${all}/:id`, options, (request) => {
      const { directory, id, selection } = read(request);
      return directory.get(id, selection);
    });
    app.put(`${all}/:id`, writing, (request) => {
      const { directory, id, selection } = read(request);
      return directory.replace(id, parseInput(resourceSchema, request.body), selection);
    });
    app.patch(`${all}/:id`, writing, async (request, reply) => {
      const { directory, id, selection } = read(request);
      await directory.patch(id, parseInput(patchSchema, request.body).Operations);
      // A group's answer would list all of its members.
      return type === 'Group' && !selection.attributes
        ? reply.code(204).send()
        : directory.get(id, selection);
    });
    app.delete(`${all}/:id`, options, async (request, reply) => {
      const { directory, id } = read(request);
      await directory.remove(id);
      return reply.code(204).send();
    });
  }
}

export function scimTokenRoutes(app: App, deps: ServerDependencies): void {
  app.post(
    '/v1/integrations/:id/scim-token',
    {
      config: { scope: 'admin' },
      schema: {
        tags: ['Integrations'],
        summary: "Make the token for a customer's identity provider",
        description: 'The earlier one stops working.',
        params: idParams,
        response: answers(scimAccessSchema),
      },
    },
    async (request) => {
      const { id, provider } = await getIntegration(deps.db, request.params.id);
      if (!deps.catalog.get(provider).pushes)
        throw new ConflictError(`${id} takes no pushes. Add an integration with the provider scim.`);
      const token = newScimToken();
      await deps.client.integrations.reconfigure(id, (current) =>
        changedSetup(deps, current, { credentials: { token } }),
      );
      return success({ url: scimUrlOf(publicUrl(deps, request), id), token });
    },
  );
}
