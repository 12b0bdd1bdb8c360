import { z } from 'zod';
import { integrationIdSchema } from './integrations/config.js';

/** `admin` includes the others, and none of those includes another. */
export const SCOPES = ['metrics', 'read', 'write', 'proxy', 'qa', 'admin'] as const;
export type Scope = (typeof SCOPES)[number];

const rights = {
  read_only: z.boolean().describe('Every GET that its scopes allow, and nothing else. Prefer scopes'),
  scopes: z.array(z.enum(SCOPES)).min(1).nullable().describe('Null for all'),
  integrations: z.array(integrationIdSchema).min(1).max(1000).nullable().describe('Null for all'),
};
export const rightsSchema = z.object(rights);
export type Rights = z.output<typeof rightsSchema>;

export const newApiKeySchema = z.strictObject({
  name: z.string().regex(/^\w[\w .-]{0,63}$/, 'Use up to 64 letters, digits, spaces and _ . -'),
  read_only: rights.read_only.default(false),
  scopes: rights.scopes.default(null),
  integrations: rights.integrations.default(null),
});

export const apiKeySchema = z.object({
  id: z.uuid(),
  name: z.string(),
  ...rights,
  created_at: z.iso.datetime(),
  last_used_at: z.iso.datetime().nullable().describe('To the minute'),
  revoked_at: z.iso.datetime().nullable(),
});
export type ApiKey = z.infer<typeof apiKeySchema>;

export function hasScope({ scopes }: Pick<Rights, 'scopes'>, scope: Scope): boolean {
  return scopes === null || scopes.includes(scope) || scopes.includes('admin');
}

/** What belongs to no integration is out of a confined key's reach too. */
export function reaches(
  { integrations }: Pick<Rights, 'integrations'>,
  integrationId: string | undefined,
): boolean {
  return integrations === null || (integrationId !== undefined && integrations.includes(integrationId));
}

export const actionSchema = z.object({
  seq: z.string(),
  at: z.iso.datetime(),
  key_name: z.string().describe("The key's name, or the person's after single sign-on"),
  action: z.string(),
  route: z.string(),
  integration_id: z.string().nullable(),
  subject: z
    .string()
    .nullable()
    .describe('The id of what it was done to, such as an endpoint or an application'),
  subject_name: z.string().nullable().describe("An endpoint's name or destination, at that time"),
  changes: z
    .array(
      z.object({ path: z.string(), previousValue: z.unknown().optional(), value: z.unknown().optional() }),
    )
    .nullable()
    .describe('The settings that an edit changed. A secret has only its path. Needs the scope read'),
});
export type OperatorAction = z.output<typeof actionSchema>;
