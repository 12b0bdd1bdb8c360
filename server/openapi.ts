import type { FastifyDynamicSwaggerOptions } from '@fastify/swagger';
import { jsonSchemaTransform, jsonSchemaTransformObject } from 'fastify-type-provider-zod';
import { z } from 'zod';
import { EVENT_SCHEMAS } from '../core/event-schemas.js';
import { speaksKadoa } from './errors.js';

const komboErrorSchema = z
  .object({
    status: z.literal('error'),
    error: z.object({
      code: z.string().nullable().describe("Kombo's, such as PLATFORM.INPUT_INVALID"),
      title: z.string().nullable(),
      message: z.string().describe('The cause and the remedy'),
      log_url: z.string().nullable(),
    }),
  })
  .meta({ id: 'Error', description: 'The request failed' });
const kadoaErrorSchema = z
  .object({ error: z.string() })
  .meta({ id: 'KadoaError', description: 'The request failed' });

export function pascalCase(words: string): string {
  return words.replace(/(?:^|[^a-z\d]+)([a-z\d]?)/gi, (_, first: string) => first.toUpperCase());
}

/** Such as `postIntegrationsByIdSync`. */
function operationIdOf(method: string, url: string): string {
  return (
    method.toLowerCase() + pascalCase(url.replace(/^\/v1/, '').replaceAll(':', 'by-').replace('*', 'path'))
  );
}

function webhookOf([eventType, data]: [string, z.ZodType]) {
  const body = z.object({ id: z.uuid(), eventType: z.literal(eventType), timestamp: z.iso.datetime(), data });
  const { $schema, ...schema } = z.toJSONSchema(body, { io: 'input', unrepresentable: 'any' });
  const post = {
    operationId: `on${pascalCase(eventType)}`,
    description: 'Signed as Standard Webhooks says.',
    security: [],
    requestBody: { required: true, content: { 'application/json': { schema: schema as object } } },
    responses: { '2XX': { description: 'Received. Any other answer is retried' } },
  };
  return [eventType, { post }] as const;
}

/** Gives every operation an id and its errors, so that a generator can use the document. */
export const OPENAPI: FastifyDynamicSwaggerOptions = {
  transform(input) {
    const { url, route } = input;
    const { operationId, response, ...schema } = input.schema ?? {};
    const error = speaksKadoa(url) ? kadoaErrorSchema : komboErrorSchema;
    return jsonSchemaTransform({
      ...input,
      schema: {
        ...schema,
        operationId: operationId ?? operationIdOf(String(route.method), url),
        response: { 200: z.unknown(), ...(response as object), default: error },
      },
    });
  },
  transformObject: jsonSchemaTransformObject,
  openapi: {
    openapi: '3.1.0',
    info: { title: 'Syncline', version: '1' },
    security: [{ bearer: [] }, { header: [] }],
    components: {
      securitySchemes: {
        bearer: { type: 'http', scheme: 'bearer' },
        header: { type: 'apiKey', in: 'header', name: 'x-api-key' },
      },
    },
    webhooks: Object.fromEntries(Object.entries(EVENT_SCHEMAS).map(webhookOf)),
  },
};
