import { z } from 'zod';
import { integrationChangeSchema, newIntegrationSchema } from '../../core/integrations/config.js';
import type { Integration } from '../../core/integrations/integration.js';
import { integrationStatusSchema } from '../../core/integrations/status.js';
import { findFirstLink } from '../../store/access/connect-links.js';
import { getIntegration } from '../../store/integrations.js';
import { getScopeConfig } from '../../store/privacy/scope-configs.js';
import { noteEdit } from '../access/record-actions.js';
import { forbidden } from '../access/rights.js';
import type { App, ServerDependencies } from '../dependencies.js';
import { withDiscovered } from '../discover-settings.js';
import { answers, idParams, listOf, pageQuery, paginate, success } from '../envelope.js';
import { changedSetup, newSetup } from '../integration-setup.js';
import { refuseOtherAccount } from '../privacy/account.js';
import { detailsOf, integrationDetailsSchema } from './unified/coverage.js';

export function integrationRoutes(app: App, deps: ServerDependencies): void {
  const { integrations } = deps.client;
  const tags = ['Integrations'];
  const response = answers(integrationStatusSchema);

  app.post(
    '/v1/integrations',
    {
      config: { scope: 'admin' },
      schema: {
        tags,
        summary: 'Connect a customer; the first sync starts at once',
        body: newIntegrationSchema,
        response,
      },
    },
    async ({ body }) => {
      const settings = body.settings && (await withDiscovered(deps, body.provider, body.settings));
      await integrations.create(newSetup(deps, { ...body, settings }), { paused: body.paused });
      return success(await integrations.get(body.id));
    },
  );

  app.get(
    '/v1/integrations',
    {
      config: { scope: 'read', confinesItself: true },
      schema: {
        tags,
        summary: 'List integrations',
        querystring: pageQuery(),
        response: answers(listOf(integrationStatusSchema)),
      },
    },
    async ({ query, caller }) => {
      const read = (limit: number) =>
        integrations.list({ after: query.cursor, limit, among: caller.integrations });
      return success(await paginate(query.page_size, read, ({ id }) => id));
    },
  );

  app.get(
    '/v1/integrations/:id',
    {
      config: { scope: 'read' },
      schema: {
        tags,
        summary: "Show an integration, also in the fields of Kombo's integration details",
        params: idParams,
        response: answers(integrationStatusSchema.extend(integrationDetailsSchema.partial().shape)),
      },
    },
    async ({ params }) => {
      const integration = await integrations.get(params.id);
      const provider = deps.catalog.find(integration.provider);
      const endUser = (await findFirstLink(deps.db, deps.vault, params.id))?.plan.endUser;
      const scope =
        integration.scope_config_id === null
          ? null
          : await getScopeConfig(deps.db, integration.scope_config_id);
      return success({ ...integration, ...(provider && detailsOf(provider, integration, endUser, scope)) });
    },
  );

  app.patch(
    '/v1/integrations/:id',
    {
      config: { scope: 'admin' },
      schema: {
        tags,
        summary: 'Change an integration',
        description: '`settings` and `credentials` merge field by field, and null takes a field out.',
        params: idParams,
        body: integrationChangeSchema,
        response,
      },
    },
    async (request) => {
      const {
        params: { id },
        body: { paused, revision, move_account: movesAccount, ...patch },
        caller,
      } = request;
      function edit(current: Integration) {
        const setup = changedSetup(deps, current, patch);
        const secrets = Object.keys(patch.credentials ?? {}).map((name) => `credentials.${name}`);
        noteEdit(
          request,
          { label: current.label, ...current.config },
          { label: setup.label, ...setup.config },
          secrets,
        );
        if (movesAccount) noteEdit(request, {}, { move_account: true });
        return setup;
      }
      if (patch.settings && caller.integrations)
        throw forbidden(
          'settings say whose data is fetched, so a key for single integrations cannot change them.',
        );
      if (movesAccount && caller.integrations)
        throw forbidden('A key for single integrations cannot move one to another account.');
      if (patch.settings) {
        const { provider, config } = await getIntegration(deps.db, id);
        patch.settings = await withDiscovered(deps, provider, patch.settings, config.settings);
      }
      if (!movesAccount) await refuseOtherAccount(deps, id, patch);
      if (Object.keys(patch).length > 0 || movesAccount)
        await integrations.reconfigure(id, edit, { revision, movesAccount });
      if (paused !== undefined) {
        noteEdit(request, { paused: (await integrations.get(id)).paused }, { paused });
        await integrations[paused ? 'pause' : 'resume'](id);
      }
      return success(await integrations.get(id));
    },
  );

  for (const [command, summary] of [
    ['pause', 'Stop syncing, from the next page on'],
    ['resume', 'Sync again, and catch up'],
  ] as const) {
    app.post(
      `/v1/integrations/:id/${command}`,
      { config: { scope: 'write' }, schema: { tags, summary, params: idParams, response } },
      async ({ params }) => {
        await integrations[command](params.id);
        return success(await integrations.get(params.id));
      },
    );
  }

  app.delete(
    '/v1/integrations/:id',
    {
      config: { scope: 'admin' },
      schema: {
        tags,
        summary: 'Erase an integration with its records and history',
        params: idParams,
        response: answers(
          z.object({ erased: z.boolean().describe('False while the erasure goes on in the background') }),
        ),
      },
    },
    async ({ params }) => success({ erased: await integrations.remove(params.id) }),
  );
}
