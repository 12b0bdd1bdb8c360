/** Which fields are stored, and Kombo's routes for mapping a customer's fields to a product's keys. */
import { z } from 'zod';
import { policyOf } from '../../../connectors/engine/privacy/policy.js';
import { rulesFor } from '../../../connectors/engine/privacy/sieves.js';
import { MAPPED_FIELDS } from '../../../connectors/engine/privacy/source-rules.js';
import type { ProviderField } from '../../../connectors/engine/provider.js';
import { unifiedIds } from '../../../connectors/engine/unified.js';
import { NotFoundError } from '../../../core/errors.js';
import type { IntegrationPatch } from '../../../core/integrations/config.js';
import type { Integration } from '../../../core/integrations/integration.js';
import { EMPLOYEES } from '../../../core/privacy/people.js';
import { sorted } from '../../../core/privacy/rules.js';
import { customFieldsOf, type CustomField } from '../../../core/privacy/settings.js';
import { getIntegration } from '../../../store/integrations.js';
import { readModelStates } from '../../../store/sync/model-states.js';
import type { App, ServerDependencies } from '../../dependencies.js';
import { answers, cursorAfter, idParams, listOf, pageQuery, success } from '../../envelope.js';
import { changedSetup } from '../../integration-setup.js';
import { listProviderFields } from '../../privacy/provider-fields.js';

const storedSchema = z.object({
  model: z.string(),
  keep: z
    .array(z.string())
    .nullable()
    .describe("The provider's fields that are stored, besides those of field_mappings. Null if all are"),
  nested: z
    .record(z.string(), z.array(z.string()))
    .describe('The same for the copies of other records, by their paths'),
  omit: z.array(z.string()),
  not_stored: z.array(z.string()).describe('Fields that have appeared since the first sync'),
});
export type StoredFields = z.output<typeof storedSchema>;

const fieldRefSchema = z.object({
  id: z.string(),
  key: z.string(),
  type: z.enum(['DEFAULT', 'CUSTOM']),
  label: z.string().nullable(),
});
const integrationFieldSchema = fieldRefSchema.extend({
  model: z.string(),
  is_passthrough_enabled: z.boolean(),
  is_writable: z.literal(false),
});
export type IntegrationField = z.output<typeof integrationFieldSchema>;
const customFieldSchema = z.object({
  id: z.string(),
  key: z.string(),
  integration_field: fieldRefSchema.nullable(),
  model: z.string(),
  label: z.string().nullable(),
  description: z.string().nullable(),
});
type MappedCustomField = z.output<typeof customFieldSchema>;

const pageSchema = <Item extends z.ZodType>(item: Item) =>
  answers(listOf(item).extend({ next_cursor: z.string().nullable() }));
const queryUpTo = (most: number) =>
  pageQuery(/^\d{1,9}$/).extend({ page_size: z.coerce.number().int().min(1).max(most).default(100) });

function pageOf<Item>(items: Item[], { cursor, page_size: size }: { cursor?: string; page_size: number }) {
  const end = Number(cursor ?? 0) + size;
  const next = end < items.length ? cursorAfter(String(end)) : null;
  return success({ results: items.slice(end - size, end), next, next_cursor: next });
}

function refOf(
  { id }: Integration,
  { key, label, isCustom }: Omit<ProviderField, 'list'>,
): z.output<typeof fieldRefSchema> {
  return { id: unifiedIds(id)('integration_fields', key), key, type: isCustom ? 'CUSTOM' : 'DEFAULT', label };
}

function integrationFieldOf(integration: Integration, field: ProviderField): IntegrationField {
  const isPassed = integration.config.passthrough_fields.includes(field.key);
  return {
    ...refOf(integration, field),
    model: field.list,
    is_passthrough_enabled: isPassed,
    is_writable: false,
  };
}

function customFieldOf(
  integration: Integration,
  fields: ProviderField[],
  { key, label = null, description = null }: CustomField,
): MappedCustomField {
  const from = Object.hasOwn(integration.config.field_mappings, key)
    ? integration.config.field_mappings[key]
    : undefined;
  const field = fields.find((other) => other.key === from);
  const mapped =
    from === undefined ? null : refOf(integration, field ?? { key: from, label: null, isCustom: true });
  return {
    id: key,
    key,
    integration_field: mapped,
    model: field?.list ?? fields[0]?.list ?? EMPLOYEES,
    label,
    description,
  };
}

export function fieldRoutes(app: App, deps: ServerDependencies): void {
  const { db, catalog, client } = deps;
  const tags = ['Privacy'];

  async function open(id: string) {
    const integration = await getIntegration(db, id);
    const fields = await listProviderFields(deps, integration);
    function find(fieldId: string): ProviderField {
      const field = fields.find((other) => refOf(integration, other).id === fieldId);
      if (field) return field;
      throw new NotFoundError(
        `${id} has no field with the id "${fieldId}". Its integration-fields lists them.`,
      );
    }
    return { integration, fields, find };
  }

  async function change(
    id: string,
    patch: (current: Integration['config']) => IntegrationPatch,
  ): Promise<Integration> {
    await client.integrations.reconfigure(id, (current) =>
      changedSetup(deps, current, patch(current.config)),
    );
    return getIntegration(db, id);
  }

  app.get(
    '/v1/integrations/:id/stored-fields',
    {
      config: { scope: 'read' },
      schema: {
        tags,
        summary: "Show which of the provider's fields are stored",
        params: idParams,
        response: answers(listOf(storedSchema)),
      },
    },
    async ({ params }) => {
      const integration = await getIntegration(db, params.id);
      const provider = catalog.get(integration.provider);
      const policy = policyOf(provider, integration);
      const results = (await readModelStates(db, integration)).map(
        ({ model, knownFields = [], unstored = {} }) => {
          const { rule } = rulesFor(
            provider,
            policy,
            model,
          )(Object.fromEntries(knownFields.map((field) => [field, null])));
          const { '': keep, ...nested } = rule.keep;
          const shown =
            keep &&
            sorted(
              keep
                .map((path) => path.replace(/\.$/, ''))
                .filter((path) => !rule.omit.includes(path) && path !== MAPPED_FIELDS),
            );
          return {
            model,
            keep: shown ?? null,
            nested,
            omit: sorted(rule.omit),
            not_stored: Object.keys(unstored),
          };
        },
      );
      return success({ results, next: null });
    },
  );

  app.get(
    '/v1/integrations/:id/integration-fields',
    {
      config: { scope: 'read' },
      schema: {
        tags,
        summary: "List the fields that the customer's system has",
        description: 'It asks the provider.',
        params: idParams,
        querystring: queryUpTo(2000),
        response: pageSchema(integrationFieldSchema),
      },
    },
    async ({ params, query }) => {
      const { integration, fields } = await open(params.id);
      return pageOf(
        fields.map((field) => integrationFieldOf(integration, field)),
        query,
      );
    },
  );

  app.patch(
    '/v1/integrations/:id/integration-fields/:field_id',
    {
      config: { scope: 'admin' },
      schema: {
        tags,
        summary: 'Show a field in integration_fields, or stop that',
        params: idParams.extend({ field_id: z.string() }),
        body: z.strictObject({ enable_passthrough: z.boolean().nullable() }),
        response: answers(integrationFieldSchema),
      },
    },
    async ({ params, body }) => {
      const field = (await open(params.id)).find(params.field_id);
      const changed = await change(params.id, ({ passthrough_fields: keys }) => ({
        passthrough_fields: [
          ...keys.filter((key) => key !== field.key),
          ...(body.enable_passthrough ? [field.key] : []),
        ],
      }));
      return success(integrationFieldOf(changed, field));
    },
  );

  app.get(
    '/v1/integrations/:id/custom-fields',
    {
      config: { scope: 'read' },
      schema: {
        tags,
        summary: 'List your custom fields, with what each is mapped to',
        params: idParams,
        querystring: queryUpTo(250),
        response: pageSchema(customFieldSchema),
      },
    },
    async ({ params, query }) => {
      const { integration, fields } = await open(params.id);
      return pageOf(
        customFieldsOf(integration).map((field) => customFieldOf(integration, fields, field)),
        query,
      );
    },
  );

  app.put(
    '/v1/integrations/:id/custom-fields/:key',
    {
      config: { scope: 'admin' },
      schema: {
        tags,
        summary: 'Map a custom field',
        params: idParams.extend({ key: z.string() }),
        body: z.strictObject({ integration_field_id: z.string().nullable() }),
        response: answers(customFieldSchema),
      },
    },
    async ({ params: { id, key }, body: { integration_field_id: fieldId } }) => {
      const { integration, fields, find } = await open(id);
      const custom = customFieldsOf(integration).find((field) => field.key === key);
      if (!custom)
        throw new NotFoundError(
          `${id} has no custom field "${key}". Add it to its scope config, or to field_mappings.`,
        );
      const changed = await change(id, ({ field_mappings: { [key]: _, ...others } }) => ({
        field_mappings: fieldId === null ? others : { ...others, [key]: find(fieldId).key },
      }));
      return success(customFieldOf(changed, fields, custom));
    },
  );
}
