/** What a user agrees with a customer, in the unified model's names. */
import { z } from 'zod';
import { monitorSchema } from '../monitors/monitor.js';
import { commonPaths, sorted } from './rules.js';

export const fieldPathsSchema = z.array(z.string().min(1).max(200)).max(200);

const atMost = (limit: number) =>
  [(given: object) => Object.keys(given).length <= limit, `Give at most ${limit}`] as const;

export const fieldsByListSchema = z.record(z.string().max(200), fieldPathsSchema).refine(...atMost(100));
export type FieldsByList = z.output<typeof fieldsByListSchema>;

const employeeFilterSchema = monitorSchema.shape.conditions.unwrap().unwrap();
export type EmployeeFilter = z.output<typeof employeeFilterSchema>;

const customKeySchema = z
  .string()
  .regex(/^[A-Za-z][\w-]{0,99}$/, 'Use up to 100 letters, digits, _ and -, starting with a letter');

const customFieldSchema = z.strictObject({
  key: customKeySchema.describe('Its name in custom_fields'),
  label: z.string().max(200).nullish(),
  description: z.string().max(1000).nullish(),
});
export type CustomField = z.output<typeof customFieldSchema>;

export const privacySettingsSchema = z.strictObject({
  keep_fields: fieldsByListSchema.describe('By unified list: the only fields that are stored'),
  keep_lists: z
    .array(z.string().max(200))
    .max(100)
    .nullable()
    .describe('If set, a list that is named neither here nor in keep_fields has only its ids'),
  scope_config_id: z.string().min(1).max(128).nullable(),
  declined_fields: fieldsByListSchema.describe("The scope config's optional fields that are switched off"),
  employee_filter: employeeFilterSchema
    .nullable()
    .describe('Conditions on the unified employee. Nothing is stored of those who do not meet them'),
  field_mappings: z
    .record(customKeySchema, z.string().min(1).max(200))
    .refine(...atMost(100))
    .describe("For each of your keys in custom_fields, the provider's key"),
  passthrough_fields: fieldPathsSchema.describe("The provider's keys to show in integration_fields"),
});
export type PrivacySettings = z.output<typeof privacySettingsSchema>;

export const DEFAULT_PRIVACY: PrivacySettings = {
  keep_fields: {},
  keep_lists: null,
  scope_config_id: null,
  declined_fields: {},
  employee_filter: null,
  field_mappings: {},
  passthrough_fields: [],
};

export const scopeSettingsSchema = z.strictObject({
  name: z.string().min(1).max(200),
  keep_fields: fieldsByListSchema.describe('By unified list: the required fields'),
  optional_fields: fieldsByListSchema.describe('Kept too, unless the customer switches them off'),
  omit_fields: fieldPathsSchema,
  custom_fields: z
    .array(customFieldSchema)
    .max(100)
    .describe('Your keys, which customers map to their fields'),
});
export type ScopeSettings = z.output<typeof scopeSettingsSchema>;

export const scopeConfigSchema = z.object({
  id: z.string(),
  ...scopeSettingsSchema.shape,
  revision: z.string().describe('Changes with each edit'),
});
export type ScopeConfig = z.output<typeof scopeConfigSchema>;

/** Marks a key of `Terms.mapped` that goes to `integration_fields`. No key of a user's begins with it. */
export const PASSTHROUGH = '@';

/** An integration's settings and its scope config's, as one. */
export interface Terms {
  keep: FieldsByList;
  lists: string[] | null;
  omit: string[];
  mapped: Record<string, string>;
  filter: EmployeeFilter | null;
}

/** Where both name a list, a field must be in both. */
export function termsOf(
  given: PrivacySettings & { omit_fields: string[] },
  scope: ScopeConfig | null,
): Terms {
  const keep = { ...given.keep_fields };
  for (const list of Object.keys({ ...scope?.keep_fields, ...scope?.optional_fields })) {
    const optional = scope?.optional_fields[list]?.filter(
      (field) => !given.declined_fields[list]?.includes(field),
    );
    const fields = [...(scope?.keep_fields[list] ?? []), ...(optional ?? [])];
    keep[list] = commonPaths(keep[list] ?? fields, fields);
  }
  const passed = given.passthrough_fields.map((key) => [PASSTHROUGH + key, key] as const);
  return {
    keep,
    lists: given.keep_lists,
    omit: sorted([...given.omit_fields, ...(scope?.omit_fields ?? [])]),
    mapped: { ...given.field_mappings, ...Object.fromEntries(passed) },
    filter: given.employee_filter,
  };
}

/** The product's keys: those of the scope config, and any other that is mapped. */
export function customFieldsOf({
  config,
  scope,
}: {
  config: PrivacySettings;
  scope: ScopeConfig | null;
}): CustomField[] {
  const declared = scope?.custom_fields ?? [];
  const others = Object.keys(config.field_mappings).filter(
    (key) => !declared.some((field) => field.key === key),
  );
  return [...declared, ...others.map((key) => ({ key }))];
}
