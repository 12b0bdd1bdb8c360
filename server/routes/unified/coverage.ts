/** Providers and integrations as Kombo describes its tools and its own integrations. */
import { z } from 'zod';
import { unifiedOf, type Provider } from '../../../connectors/engine/provider.js';
import { unifiedActionsOf } from '../../../connectors/engine/unified-writes.js';
import { modelOfList } from '../../../connectors/engine/unified.js';
import { AUTHENTICATION_INVALID } from '../../../connectors/providers/kombo/errors.js';
import { categoryOf } from '../../../connectors/providers/kombo/outbound.js';
import type { EndUser } from '../../../core/connect-links.js';
import type { IntegrationStatus } from '../../../core/integrations/status.js';
import type { ScopeConfig } from '../../../core/privacy/settings.js';
import { LIST_NAMES } from '../../../core/unified/model/index.js';
import { UNIFIED_ACTIONS } from '../../../core/unified/writes/index.js';

const coverageSchema = z.object({
  id: z.string(),
  label: z.string(),
  coverage_status: z.enum(['SUPPORTED', 'UNSUPPORTED']),
  fields: z.array(z.never()).describe('Coverage is not stated field by field'),
});
const availabilitySchema = coverageSchema.extend({
  is_available: z.boolean(),
  scope_config_setting: z.enum(['ENABLED', 'DISABLED']),
  opted_out_by_customer: z.literal(false),
});
const toolName = z.object({ id: z.string(), label: z.string(), internal_label: z.null() });
const pictures = z.object({ logo_url: z.string(), icon_url: z.string() });

export const toolSchema = toolName.extend({
  assets: pictures.extend({ icon_black_url: z.string() }),
  paid_api_details_markdown: z.null(),
  fast_track_details_markdown: z.null(),
  partner_only_details_markdown: z.null(),
  connection_guide_url: z.null(),
  coverage: z.object({
    read_models: z.array(coverageSchema),
    write_actions: z.array(coverageSchema),
    features: z.array(z.never()),
  }),
});

export const integrationDetailsSchema = z.object({
  tool: toolName.extend(pictures.shape),
  category: z.enum(['ATS', 'HRIS', 'LMS']),
  status: z.enum(['ACTIVE', 'INVALID', 'INACTIVE']).describe("Kombo's summary of `state`"),
  setup_status: z.enum(['FINAL_SYNC_PENDING', 'COMPLETED']),
  end_user: z.object({
    organization_name: z.string(),
    creator_email: z.string().nullable(),
    origin_id: z.string(),
  }),
  scope_config: z.object({ id: z.string(), name: z.string().nullable() }),
  data_expired_at: z.null(),
  beta: z.literal(false),
  read_models: z.array(availabilitySchema),
  write_actions: z.array(availabilitySchema),
});

/** Syncline ships no vendor's logo, and Kombo's clients want a URL. */
const BLANK = "data:image/svg+xml,%3Csvg xmlns='http://www.w3.org/2000/svg'/%3E";
const NO_PICTURES = { logo_url: BLANK, icon_url: BLANK };

function coverageOf(provider: Provider, category: string, unified = provider.unified) {
  const describe = (all: string[], supported: string[]) =>
    all
      .filter((id) => id.startsWith(`${category.toLowerCase()}_`))
      .map((id) => ({
        id,
        label: id.replace(/^[a-z]+_(.)/, (_, first: string) => first.toUpperCase()).replaceAll('_', ' '),
        coverage_status: supported.includes(id) ? ('SUPPORTED' as const) : ('UNSUPPORTED' as const),
        fields: [],
      }));
  const APPLY = 'ats_create_application';
  return {
    read_models: describe(LIST_NAMES, Object.keys(unified?.lists ?? {})),
    write_actions: describe(
      [APPLY, ...UNIFIED_ACTIONS],
      [...((provider.writes?.apply ?? provider.appliesByForm) ? [APPLY] : []), ...unifiedActionsOf(provider)],
    ),
  };
}

export function toolOf(provider: Provider, category: string): z.output<typeof toolSchema> {
  return {
    id: provider.name,
    label: provider.title,
    internal_label: null,
    assets: { ...NO_PICTURES, icon_black_url: BLANK },
    paid_api_details_markdown: null,
    fast_track_details_markdown: null,
    partner_only_details_markdown: null,
    connection_guide_url: null,
    coverage: { ...coverageOf(provider, category), features: [] },
  };
}

export function detailsOf(
  provider: Provider,
  integration: IntegrationStatus,
  endUser?: EndUser,
  scope?: ScopeConfig | null,
): z.output<typeof integrationDetailsSchema> {
  const { id, label, models, settings, paused, problem, model_status } = integration;
  const category = categoryOf(provider, integration);
  const unified = unifiedOf(provider, settings);
  const coverage = coverageOf(provider, category, unified);
  const withAvailability = (item: z.output<typeof coverageSchema>, isEnabled: boolean) => ({
    ...item,
    is_available: isEnabled && item.coverage_status === 'SUPPORTED',
    scope_config_setting: isEnabled ? ('ENABLED' as const) : ('DISABLED' as const),
    opted_out_by_customer: false as const,
  });
  const isRefused = problem?.kind === 'credentials' || problem?.code === AUTHENTICATION_INVALID;
  const tool = provider.toolOf?.(settings);
  return {
    tool: { id: tool ?? provider.name, label: tool ?? provider.title, internal_label: null, ...NO_PICTURES },
    category,
    status: paused || problem?.kind === 'disconnected' ? 'INACTIVE' : isRefused ? 'INVALID' : 'ACTIVE',
    setup_status: model_status.some(({ synced_at }) => synced_at) ? 'COMPLETED' : 'FINAL_SYNC_PENDING',
    end_user: {
      organization_name: label ?? id,
      creator_email: endUser?.creator_email ?? null,
      origin_id: endUser?.origin_id ?? id,
    },
    scope_config: { id: scope?.id ?? id, name: scope?.name ?? null },
    data_expired_at: null,
    beta: false,
    read_models: coverage.read_models.map((list) =>
      withAvailability(list, models.includes(modelOfList(unified, list.id) ?? '')),
    ),
    write_actions: coverage.write_actions.map((action) => withAvailability(action, true)),
  };
}
