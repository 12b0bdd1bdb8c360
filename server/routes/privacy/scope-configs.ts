import { randomBytes } from 'node:crypto';
import { z } from 'zod';
import { integrationIdSchema } from '../../../core/integrations/config.js';
import { idFromName } from '../../../core/integrations/ids.js';
import { scopeConfigSchema, scopeSettingsSchema } from '../../../core/privacy/settings.js';
import { transaction } from '../../../store/database.js';
import {
  deleteScopeConfig,
  getScopeConfig,
  insertScopeConfig,
  listScopeConfigs,
} from '../../../store/privacy/scope-configs.js';
import type { App, ServerDependencies } from '../../dependencies.js';
import { answers, idParams, listOf, pageQuery, paginate, success } from '../../envelope.js';
import { checkedScope, EMPTY_SCOPE } from '../../privacy/check-scope.js';

const newScopeSchema = scopeSettingsSchema.partial().extend({
  id: integrationIdSchema.optional().describe('Default: from the name'),
  name: scopeSettingsSchema.shape.name,
});
const scopePatchSchema = scopeSettingsSchema.partial().extend({
  revision: z
    .string()
    .optional()
    .describe('The one that you read. If it has changed since, the answer is 409'),
});

export function scopeConfigRoutes(app: App, { db, catalog, client }: ServerDependencies): void {
  const tags = ['Privacy'];
  const response = answers(scopeConfigSchema);

  app.post(
    '/v1/scope-configs',
    {
      config: { scope: 'admin' },
      schema: {
        tags,
        summary: 'Make a scope config; a named set of fields to keep',
        body: newScopeSchema,
        response,
      },
    },
    async ({ body: { id, ...settings } }) => {
      const chosen =
        id ?? `${idFromName(settings.name).slice(0, 60) || 'scope'}-${randomBytes(3).toString('hex')}`;
      await insertScopeConfig(db, chosen, checkedScope(catalog, { ...EMPTY_SCOPE, ...settings }));
      return success(await getScopeConfig(db, chosen));
    },
  );

  app.get(
    '/v1/scope-configs',
    {
      config: { scope: 'read' },
      schema: {
        tags,
        summary: 'List scope configs',
        querystring: pageQuery(),
        response: answers(listOf(scopeConfigSchema)),
      },
    },
    async ({ query }) =>
      success(
        await paginate(
          query.page_size,
          (limit) => listScopeConfigs(db, query.cursor ?? '', limit),
          ({ id }) => id,
        ),
      ),
  );

  app.get(
    '/v1/scope-configs/:id',
    {
      config: { scope: 'read' },
      schema: { tags, summary: 'Show a scope config', params: idParams, response },
    },
    async ({ params }) => success(await getScopeConfig(db, params.id)),
  );

  app.patch(
    '/v1/scope-configs/:id',
    {
      config: { scope: 'admin' },
      schema: {
        tags,
        summary: 'Change a scope config; every integration that uses it follows',
        params: idParams,
        body: scopePatchSchema,
        response,
      },
    },
    async ({ params, body: { revision, ...patch } }) =>
      success(
        await client.scopeConfigs.update(params.id, revision, (current) =>
          checkedScope(catalog, { ...current, ...patch }),
        ),
      ),
  );

  app.delete(
    '/v1/scope-configs/:id',
    {
      config: { scope: 'admin' },
      schema: {
        tags,
        summary: 'Delete a scope config; no integration may use it',
        params: idParams,
        response: answers(z.object({})),
      },
    },
    async ({ params }) => {
      await transaction(db, (tx) => deleteScopeConfig(tx, params.id));
      return success({});
    },
  );
}
