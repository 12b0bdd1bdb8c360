/** A link at which a customer's admin connects their own system. The requests are Kombo's, with more to fix. */
import { z } from 'zod';
import { durationSchema } from './duration.js';
import { integrationConfigSchema, integrationIdSchema } from './integrations/config.js';
import type { PrivacySettings } from './privacy/settings.js';
import { httpUrlSchema } from './schemas.js';

export const categorySchema = z.enum(['HRIS', 'ATS', 'LMS']);
export type Category = z.output<typeof categorySchema>;

export const endUserSchema = z.object({
  organization_name: z.string(),
  creator_email: z.string().nullable(),
  origin_id: z.string().nullable(),
});
export type EndUser = z.output<typeof endUserSchema>;

// It goes into a Content-Security-Policy, where a wildcard or a semicolon would mean something.
const PLAIN_ORIGIN = /^https?:\/\/([\w.-]+|\[[\da-f:]+\])(:\d+)?$/i;
const hasPlainOrigin = (url: string) => PLAIN_ORIGIN.test(URL.parse(url)?.origin ?? '');

const lookSchema = z.object({
  product_name: z.string().min(1).max(100).optional().describe('Your product, as the page names it'),
  logo_url: httpUrlSchema.refine(hasPlainOrigin, 'Give a plain http or https URL').optional(),
  return_url: httpUrlSchema
    .optional()
    .describe('Where the visitor goes at the end, with `token` and `integration_id`'),
  frame_origins: z
    .array(z.string().regex(PLAIN_ORIGIN, 'Give an origin without a path, such as https://app.example.com'))
    .max(20)
    .optional()
    .describe('The origins that may show the page in a frame. Default: none'),
  language: z
    .string()
    .nullish()
    .describe("`en`, `de` or `fr`. With any other, or none, the visitor's browser decides"),
});
export type Look = z.output<typeof lookSchema>;

const unsupported = (remedy: string) =>
  z.union([z.null(), z.literal(false)], `Syncline does not have this. ${remedy}`).optional();

export const relinkSchema = z.strictObject({
  ...lookSchema.shape,
  link_type: z.enum(['EMBEDDED', 'MAGIC_LINK']).default('EMBEDDED').describe('Lasts an hour, or a week'),
  expires_in: durationSchema.optional().describe('In place of that'),
  scope_config_id: z.string().min(1).max(128).nullish(),
});

const { settings, models, omit_fields, keep_fields, employee_filter, field_mappings } =
  integrationConfigSchema.shape;
const presetSchema = z.strictObject({
  models: models
    .optional()
    .describe("Unified lists, or the provider's own models. Default: those behind the category's lists"),
  omit_fields: omit_fields.optional(),
  keep_fields: keep_fields.optional(),
  employee_filter: employee_filter.optional(),
  field_mappings: field_mappings.optional(),
  settings: settings.optional(),
  credentials: z.record(z.string(), z.unknown()).optional().describe("Such as a partner's OAuth client"),
});
type Preset = z.output<typeof presetSchema>;

export const newLinkSchema = relinkSchema.extend({
  end_user_organization_name: z.string().min(1).max(200),
  end_user_email: z.email().optional(),
  end_user_origin_id: z.string().min(1).max(200).nullish(),
  integration_id: integrationIdSchema
    .optional()
    .describe("The id that it gets. Default: from the organization's name"),
  integration_category: categorySchema.default('HRIS'),
  integration_tool: z.string().nullish().describe('The only provider to offer'),
  ...presetSchema.shape,
  providers: z
    .record(z.string(), presetSchema)
    .optional()
    .describe('The providers to offer, each with what is fixed for it alone'),
  remote_environment: unsupported('Give settings.base_url'),
  enable_filtering: z.boolean().nullish().describe('Let the customer choose which employees to share'),
  enable_field_mapping: z
    .boolean()
    .nullish()
    .describe('Let the customer map your custom fields. Default: those of the scope config'),
});
export type NewLink = z.output<typeof newLinkSchema>;

/** One provider that the visitor may choose, with all that the link's maker has fixed. */
export interface Offer
  extends
    Required<Pick<Preset, 'models' | 'omit_fields' | 'settings' | 'credentials'>>,
    Partial<PrivacySettings> {
  provider: string;
}

/** It may hold credentials, so it is stored sealed. */
export interface LinkPlan {
  integrationId: string;
  endUser: EndUser;
  category: Category;
  /** Empty for a relink, which takes the integration as it stands. */
  offers: Offer[];
  look: Look;
  /** What the visitor may choose, besides a scope config's optional fields. */
  setup?: { filtering: boolean; mapping?: boolean | null };
  /** The link opens only that step. */
  isSetupOnly?: boolean;
  /** Of a relink: it takes the next file of a feed. */
  isUpload?: boolean;
  /** Of a relink: a digest of the credentials that it is to replace. */
  replaces?: string;
  /** Of a relink: the scope config that the integration gets with its new credentials. */
  scopeConfigId?: string | null;
  /** The private halves of the key pairs that were made for the visitor, as credentials. */
  keys?: Record<string, string>;
  /** What the maker's own page gets at the end, and trades for the integration. */
  token: string;
}

export const lookOf = (request: Look): Look => lookSchema.parse(request);
