import { z } from 'zod';
import { timeZoneSchema } from '../days.js';
import { durationSchema } from '../duration.js';
import { monitorSchema } from '../monitors/monitor.js';
import { DEFAULT_PRIVACY, fieldPathsSchema, privacySettingsSchema } from '../privacy/settings.js';
import { scheduleSchema } from './schedule.js';

export const integrationIdSchema = z
  .string()
  .regex(
    /^[A-Za-z0-9][\w.:-]{0,127}$/,
    'Use up to 128 letters, digits and _ . : -, starting with a letter or digit',
  );

/** How an integration syncs. It is stored as the API takes it. */
export const integrationConfigSchema = z.strictObject({
  settings: z.record(z.string(), z.unknown()).describe('Depends on the provider'),
  models: z.array(z.string()).min(1, 'Name at least one model'),
  schedule: scheduleSchema.nullable(),
  timezone: timeZoneSchema.describe("Where the customer's days begin and end, for start and leaving dates"),
  full_resync_every: durationSchema,
  catch_up_every: durationSchema.describe('Least time between full fetches made to find nested edits'),
  monitor: monitorSchema.nullable().describe('Filters the changes that are delivered. The history keeps all'),
  key_fields: fieldPathsSchema.describe("Fields that identify a record, in place of the provider's id"),
  ignore_fields: fieldPathsSchema.describe('Mirrored, but edits to them are not changes'),
  omit_fields: fieldPathsSchema.describe("Unified fields, or the provider's own, that are left out"),
  ...privacySettingsSchema.shape,
  set_fields: fieldPathsSchema.describe('Arrays whose order means nothing'),
  emit_initial: z.boolean().describe("Report a model's first load as changes"),
  deletion_guard: z.strictObject({
    enabled: z.boolean().default(true),
    max_share: z.number().min(0).max(1).default(0.5),
    min_records: z.int().min(1).default(20),
  }),
});

export type IntegrationConfig = z.output<typeof integrationConfigSchema>;

export const DEFAULT_CONFIG = {
  timezone: 'UTC',
  full_resync_every: '7d',
  catch_up_every: '1h',
  monitor: null,
  key_fields: [],
  ignore_fields: [],
  omit_fields: [],
  ...DEFAULT_PRIVACY,
  set_fields: [],
  emit_initial: false,
  deletion_guard: integrationConfigSchema.shape.deletion_guard.parse({}),
} satisfies Partial<IntegrationConfig>;

export { chosenKeyFields } from '../changes/keys.js';

export const integrationPatchSchema = integrationConfigSchema.partial().extend({
  label: z.string().min(1).max(200).nullable().optional().describe("The customer's name, for people"),
  credentials: z.record(z.string(), z.unknown()).optional().describe('Encrypted at rest and never returned'),
  paused: z.boolean().optional(),
});
export type IntegrationPatch = z.output<typeof integrationPatchSchema>;

export const integrationChangeSchema = integrationPatchSchema.extend({
  revision: z
    .string()
    .optional()
    .describe('The one that you read. If the settings have changed since, the answer is 409'),
  move_account: z
    .boolean()
    .optional()
    .describe('The credentials are of another account: erase all that was mirrored, and load anew'),
});

export const newIntegrationSchema = integrationPatchSchema.extend({
  id: integrationIdSchema,
  provider: z.string(),
});
export type NewIntegration = z.output<typeof newIntegrationSchema>;
