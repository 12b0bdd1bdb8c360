import { z } from 'zod';
import { configEntrySchema, previewSchema, type ConfigEntry } from '../../core/config-entries.js';
import { ConflictError } from '../../core/errors.js';
import { scopeSettingsSchema } from '../../core/privacy/settings.js';
import { UnreadableSecretError } from '../../store/access/vault.js';
import { listEndpoints, openSettings } from '../../store/delivery/endpoints.js';
import { listIntegrations, openCredentials } from '../../store/integrations.js';
import { listScopeConfigs } from '../../store/privacy/scope-configs.js';
import { endpointEntry, endpointName, integrationEntry, scopeEntry } from '../config/entries.js';
import { previewEndpoint, previewIntegration, previewScope } from '../config/preview.js';
import type { App, ServerDependencies } from '../dependencies.js';
import { answers, listOf, pageQuery, paginate, success, UUID } from '../envelope.js';

const proposalSchema = (id: RegExp) =>
  z.strictObject({
    name: z.string(),
    id: z.string().regex(id).optional().describe('Of the entry to change. Leave it out for a new one'),
    settings: z.record(z.string(), z.unknown()).describe('As its own POST or PATCH takes them'),
    scope_configs: z
      .record(z.string(), scopeSettingsSchema)
      .default({})
      .describe('For an integration: those that will be made or changed before it'),
  });

function unreadableAsConflict(error: unknown): never {
  if (!(error instanceof UnreadableSecretError)) throw error;
  throw new ConflictError(
    `${error.message} Add that key to SYNCLINE_OTHER_ENCRYPTION_KEYS, or enter them again.`,
  );
}

/** What `syncline config` reads. It writes through each resource's own routes. */
export function configRoutes(app: App, deps: ServerDependencies): void {
  const { db, vault } = deps;
  const tags = ['Settings as code'];

  async function scopeConfigs(after: string | undefined, limit: number): Promise<ConfigEntry[]> {
    return (await listScopeConfigs(db, after ?? '', limit)).map(({ id, revision, ...settings }) => ({
      id,
      name: id,
      settings: scopeEntry(settings).shown,
    }));
  }

  async function integrations(after: string | undefined, limit: number): Promise<ConfigEntry[]> {
    return (await listIntegrations(db, after ?? '', limit)).map((integration) => {
      const { shown } = integrationEntry(integration, openCredentials(vault, integration));
      const { id, paused } = integration;
      return { id, name: id, settings: { ...shown, ...(paused && { paused }) } };
    });
  }

  async function endpoints(after: string | undefined, limit: number): Promise<ConfigEntry[]> {
    return (await listEndpoints(db, { after, limit })).map((endpoint) => {
      const settings = openSettings(vault, endpoint);
      const { label, ...shown } = endpointEntry(settings).shown;
      return {
        id: endpoint.id,
        name: endpointName(settings),
        settings: { ...shown, ...(endpoint.disabledReason && { enabled: false }) },
      };
    });
  }

  for (const [kind, list, preview, id] of [
    ['scope-configs', scopeConfigs, previewScope, /^/],
    ['integrations', integrations, previewIntegration, /^/],
    ['endpoints', endpoints, previewEndpoint, UUID],
  ] as const) {
    const plural = kind.replace('-', ' ');
    app.get(
      `/v1/config/${kind}`,
      {
        config: { scope: 'admin' },
        schema: {
          tags,
          summary: `List the settings of ${plural}, without secrets`,
          querystring: pageQuery(id),
          response: answers(listOf(configEntrySchema)),
        },
      },
      async ({ query }) =>
        success(
          await paginate(
            query.page_size,
            (limit) => list(query.cursor, limit).catch(unreadableAsConflict),
            (entry) => entry.id,
          ),
        ),
    );

    app.post(
      `/v1/config/${kind}/preview`,
      {
        // It changes nothing, but tells whether a secret was guessed, which a read-only key should not learn.
        config: { scope: 'admin', isTraffic: true },
        schema: {
          tags,
          summary: `Check a change to one of the ${plural}, and show what it would do`,
          body: proposalSchema(id),
          response: answers(previewSchema),
        },
      },
      async ({ body }) => success(await preview(deps, body)),
    );
  }
}
