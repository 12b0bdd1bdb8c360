/** Kombo's routes for making connect links. */
import { randomBytes } from 'node:crypto';
import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import { isRelinkable } from '../../../connectors/engine/provider.js';
import { categoryOf } from '../../../connectors/providers/kombo/outbound.js';
import {
  lookOf,
  newLinkSchema,
  relinkSchema,
  type LinkPlan,
  type Look,
} from '../../../core/connect-links.js';
import { DAY, durationMs, HOUR } from '../../../core/duration.js';
import { ConflictError, NotFoundError } from '../../../core/errors.js';
import { idFromName } from '../../../core/integrations/ids.js';
import type { Integration } from '../../../core/integrations/integration.js';
import { randomSecret } from '../../../store/access/api-keys.js';
import { findFirstLink, findLinkByToken, insertLink } from '../../../store/access/connect-links.js';
import { findIntegration, getIntegration } from '../../../store/integrations.js';
import { getScopeConfig } from '../../../store/privacy/scope-configs.js';
import { digestOfCredentials } from '../../connect-links/ending.js';
import { offersFor } from '../../connect-links/offers.js';
import { awaitsSetup, choicesIn } from '../../connect-links/setup.js';
import type { App, ServerDependencies } from '../../dependencies.js';
import { answers, idParams, optionalBody, success } from '../../envelope.js';
import { publicUrl } from '../../public-url.js';

const LIFETIMES_MS = { EMBEDDED: HOUR, MAGIC_LINK: 7 * DAY };

const madeSchema = z.object({ link: z.url(), integration_id: z.string(), expires_at: z.iso.datetime() });
export type MadeLink = z.output<typeof madeSchema>;

const connectedSchema = z.object({
  id: z.string(),
  tool: z.string(),
  end_user_origin_id: z.string().nullable(),
  end_user_organization_name: z.string(),
  end_user_email: z.string().nullable(),
  setup_status: z.enum(['FINAL_SYNC_PENDING', 'COMPLETED']),
});

export function linkRoutes(app: App, deps: ServerDependencies): void {
  const { db, vault, catalog, client } = deps;
  const tags = ['Connect links'];
  const config = { scope: 'admin' } as const;

  async function make(
    request: FastifyRequest,
    terms: z.output<typeof relinkSchema>,
    plan: Omit<LinkPlan, 'token'>,
  ) {
    const lifetimeMs = terms.expires_in ? durationMs(terms.expires_in) : LIFETIMES_MS[terms.link_type];
    const isRelink = plan.offers.length === 0;
    const { id, secret, expires_at } = await insertLink(
      db,
      vault,
      { ...plan, token: randomSecret() },
      { isRelink, lifetimeMs },
    );
    // The secret is in the fragment, which browsers send to no server and no log.
    return success({
      link: `${publicUrl(deps, request)}/link/${id}#${secret}`,
      integration_id: plan.integrationId,
      expires_at,
    });
  }

  const scopeNamed = async ({ scope_config_id: id }: { scope_config_id?: string | null }) =>
    id ? getScopeConfig(db, id) : null;

  /** It looks like the link that made the integration, unless the request says otherwise. */
  async function planFor({ id, label, provider, config: stored }: Integration, look: Look) {
    const first = (await findFirstLink(db, vault, id))?.plan;
    return {
      integrationId: id,
      endUser: first?.endUser ?? { organization_name: label ?? id, creator_email: null, origin_id: null },
      category: first?.category ?? categoryOf(catalog.get(provider), stored),
      offers: [],
      look: { ...first?.look, ...lookOf(look) },
    };
  }

  async function byToken(token: string) {
    const plan = (await findLinkByToken(db, vault, token))?.plan;
    if (!plan)
      throw new NotFoundError(
        'No customer has connected with this token. Send the one that the connect page gave you.',
      );
    const { id, provider, model_status } = await client.integrations.get(plan.integrationId);
    return success({
      id,
      tool: provider,
      end_user_origin_id: plan.endUser.origin_id,
      end_user_organization_name: plan.endUser.organization_name,
      end_user_email: plan.endUser.creator_email,
      setup_status: model_status.every(({ synced_at }) => synced_at)
        ? ('COMPLETED' as const)
        : ('FINAL_SYNC_PENDING' as const),
    });
  }

  app.post(
    '/v1/connect/create-link',
    {
      config,
      schema: {
        tags,
        summary: 'Make a link at which a customer connects their system',
        body: newLinkSchema,
        response: answers(madeSchema),
      },
    },
    async (request) => {
      const { body } = request;
      const name = body.end_user_organization_name;
      const integrationId =
        body.integration_id ??
        `${idFromName(name).slice(0, 60) || 'customer'}-${randomBytes(3).toString('hex')}`;
      if (await findIntegration(db, integrationId))
        throw new ConflictError(
          `The integration "${integrationId}" exists already. For new credentials, run \`syncline link ${integrationId}\`.`,
        );
      return make(request, body, {
        integrationId,
        endUser: {
          organization_name: name,
          creator_email: body.end_user_email ?? null,
          origin_id: body.end_user_origin_id ?? null,
        },
        category: body.integration_category,
        offers: offersFor(catalog, body, await scopeNamed(body)),
        look: lookOf(body),
        setup: { filtering: body.enable_filtering ?? false, mapping: body.enable_field_mapping },
      });
    },
  );

  app.post(
    '/v1/integrations/:id/relink',
    {
      config,
      schema: {
        tags,
        summary: 'Make a link at which a customer mends their credentials, or uploads their next file',
        description: 'It looks like the link that made the integration, unless the request says otherwise.',
        params: idParams,
        body: optionalBody(relinkSchema),
        response: answers(madeSchema),
      },
    },
    async (request) => {
      const integration = await getIntegration(db, request.params.id);
      const { id } = integration;
      const definition = catalog.get(integration.provider);
      const isUpload = definition.uploads?.areTaken(integration.config.settings);
      if (!isUpload && !isRelinkable(definition))
        throw new ConflictError(
          `${definition.title} has no link for new credentials. Change them with \`syncline ${definition.pushes ? `scim-token ${id}` : `update ${id} --credential`}\`.`,
        );
      if (isUpload && (await awaitsSetup(deps, integration)))
        throw new ConflictError(
          `The customer has yet to choose what to share. \`syncline link ${id} --setup\` makes a link for that and for their file.`,
        );
      const scopeConfigId = (await scopeNamed(request.body))?.id;
      return make(request, request.body, {
        ...(await planFor(integration, request.body)),
        scopeConfigId,
        ...(isUpload ? { isUpload } : { replaces: digestOfCredentials(deps, integration) }),
      });
    },
  );

  app.post(
    '/v1/integrations/:id/setup-link',
    {
      config,
      schema: {
        tags,
        summary: 'Make a link at which a customer chooses what to share',
        description:
          'It offers the employee filter, the optional fields and the custom fields, as far as the integration has them.',
        params: idParams,
        body: optionalBody(relinkSchema.omit({ scope_config_id: true })),
        response: answers(madeSchema),
      },
    },
    async (request) => {
      const integration = await getIntegration(db, request.params.id);
      const plan = {
        ...(await planFor(integration, request.body)),
        setup: { filtering: true, mapping: true },
        isSetupOnly: true,
      };
      if (!choicesIn(deps, { plan }, integration))
        throw new ConflictError(
          `${integration.id} has nothing to choose. It needs employees, or a scope config with optional or custom fields.`,
        );
      return make(request, request.body, plan);
    },
  );

  const token = z.object({ token: z.string() });
  const response = answers(connectedSchema);
  app.get(
    '/v1/connect/integration-by-token/:token',
    {
      config: { scope: 'read' },
      schema: {
        tags,
        summary: 'Show who has connected, by the token that the page gave you',
        params: token,
        response,
      },
    },
    ({ params }) => byToken(params.token),
  );
  app.post(
    '/v1/connect/activate-integration',
    {
      config: { scope: 'read', onlyReads: true },
      schema: { tags, summary: "The same, at Kombo's earlier route", body: token, response },
    },
    ({ body }) => byToken(body.token),
  );
}
