import { z } from 'zod';
import { isNoticeType, lifecycleTypesFor } from '../employees/events.js';
import { EVENT_TYPES, type EventType } from '../events.js';
import { integrationIdSchema } from '../integrations/config.js';
import { monitorSchema } from '../monitors/monitor.js';
import { nearestName } from '../nearest.js';
import { headersSchema, headerTextSchema, httpUrlSchema } from '../schemas.js';
import { viewSchema } from '../unified/lists.js';
import { LIST_NAMES } from '../unified/model/index.js';

const authSchema = z.discriminatedUnion('type', [
  z.strictObject({ type: z.literal('bearer'), token: headerTextSchema('Give the token') }),
  z.strictObject({ type: z.literal('basic'), username: z.string(), password: z.string() }),
  z.strictObject({ type: z.literal('header'), headers: headersSchema }),
  // Kadoa's spelling. In one enum, the two would get one name in a generated client.
  z.strictObject({ type: z.literal('HEADER'), headers: headersSchema }),
]);

export const MAX_CONCURRENCY = 64;
const CONCURRENCY_HELP = `Give a whole number from 1 to ${MAX_CONCURRENCY}`;

const listNameSchema = z.enum(LIST_NAMES, {
  error: ({ input }) =>
    `There is no unified list ${JSON.stringify(input)}. Did you mean ${nearestName(String(input), LIST_NAMES).name}?`,
});

// `lists`, `concurrency` and `notice_days` get no default here, as 0.2.0 cannot edit settings that hold them.
const subscription = {
  label: z.string().min(1).max(200).nullable().default(null),
  events: z
    .array(
      z.enum(
        EVENT_TYPES.filter((type) => !isNoticeType(type)),
        { error: ({ input }) => (isNoticeType(input) ? 'Set notice_days to get this event' : undefined) },
      ),
    )
    .min(1)
    .default([
      'workflow_data_change',
      'workflow_failed',
      'workflow_recovered',
      'fields_emptied',
      'integration-created',
    ]),
  integrations: z
    .array(integrationIdSchema)
    .min(1)
    .nullable()
    .default(null)
    .describe('Null for all, later ones too'),
  view: viewSchema
    .optional()
    .describe(
      "Changes to the provider's own records, or to the unified ones. Default: raw, or unified with lists",
    ),
  lists: z
    .array(listNameSchema)
    .min(1, 'Name a list, or give null for all')
    .nullable()
    .optional()
    .describe('Changes to these unified lists only. Null for all'),
  concurrency: z
    .int(CONCURRENCY_HELP)
    .min(1, CONCURRENCY_HELP)
    .max(MAX_CONCURRENCY, CONCURRENCY_HELP)
    .optional()
    .describe("How many customers' events are sent at once, each customer's in order. Default: 1"),
  notice_days: z
    .int()
    .min(1)
    .max(365)
    .nullable()
    .optional()
    .describe('Sends employee_joining and employee_leaving this many days ahead'),
  monitor: monitorSchema.nullable().default(null).describe('Filters the changes that this endpoint gets'),
};

const STANDARD_SECRET = /^whsec_(?:[A-Za-z0-9+/]{4}){7,}(?:[A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?$/;

const webhookSchema = z.strictObject({
  type: z.literal('webhook'),
  url: httpUrlSchema,
  format: z.enum(['kadoa', 'kombo']).default('kadoa'),
  auth: authSchema.nullable().default(null),
  secret: z.string().min(8).optional().describe('The signing secret, if you bring your own'),
  ...subscription,
});

const channelSchema = z.discriminatedUnion('type', [
  webhookSchema.refine(
    ({ format, secret }) => format === 'kombo' || !secret || STANDARD_SECRET.test(secret),
    {
      path: ['secret'],
      error: 'Write it as "whsec_" and at least 24 random bytes in base64, or leave it out to get one',
    },
  ),
  z.strictObject({
    type: z.literal('slack'),
    url: httpUrlSchema.describe("The incoming webhook's URL"),
    ...subscription,
  }),
  z.strictObject({
    type: z.literal('email'),
    recipients: z.array(z.email()).min(1).max(50),
    from: z.string().min(3).max(200).optional().describe('Default: SYNCLINE_SMTP_FROM'),
    smtp_url: z
      .url({ protocol: /^smtps?$/, error: 'Write it as smtp://user:password@host:587, or with smtps://' })
      .optional()
      .describe('Default: SYNCLINE_SMTP_URL'),
    ...subscription,
  }),
]);

export const newEndpointSchema = channelSchema
  .refine(({ lists, view }) => !lists || view !== 'raw', {
    path: ['lists'],
    error: 'The raw view has no unified lists. Set view to "unified" too',
  })
  .overwrite((settings) => ({ ...settings, view: settings.view ?? (settings.lists ? 'unified' : 'raw') }));

/** All that the user has set. It holds secrets, so it is stored sealed. */
export type EndpointSettings = z.output<typeof newEndpointSchema> & {
  /** Signs beside the current secret until then, so that a receiver can change over at its own pace. */
  retiring?: { secret: string; until: number };
};

/** The part of the settings that may be shown. */
const endpointConfigSchema = z.object({
  type: z.enum(['webhook', 'slack', 'email']),
  destination: z.string().describe('Without the parts that may be secret'),
  format: webhookSchema.shape.format.unwrap().optional(),
  ...subscription,
  view: viewSchema.default('raw').describe("Changes to the provider's own records, or to the unified ones"),
  lists: subscription.lists.default(null),
  concurrency: subscription.concurrency.default(1),
});
export type EndpointConfig = z.output<typeof endpointConfigSchema>;

export function configOf(settings: EndpointSettings): EndpointConfig {
  const destination = settings.type === 'email' ? settings.recipients.join(', ') : shownUrl(settings);
  return endpointConfigSchema.parse({ ...settings, destination });
}

function shownUrl({ type, url }: { type: string; url: string }): string {
  const { origin, pathname } = new URL(url);
  // The path of a Slack URL is its password.
  return type === 'slack' ? `${origin}/…` : origin + pathname;
}

/** Earlier releases stored none. */
export function concurrencyOf(config: Partial<EndpointConfig>): number {
  return config.concurrency ?? 1;
}

/** Kombo's `data-changed` also follows a first load, which in our log is an event of its own. */
export function eventTypesRead({ events, format, notice_days: noticeDays }: EndpointConfig): EventType[] {
  const isLoadRead = format === 'kombo' && events.includes('workflow_data_change');
  return [
    ...events,
    ...lifecycleTypesFor(events, noticeDays),
    ...(isLoadRead ? ['model_loaded' as const] : []),
  ];
}

export const endpointStatusSchema = z.object({
  id: z.uuid(),
  ...endpointConfigSchema.shape,
  state: z.enum(['ACTIVE', 'RETRYING', 'DISABLED']),
  problem: z.string().nullable(),
  disabled_on_purpose: z.boolean().describe('By an operator, as against after failures'),
  revision: z.string().describe('Send it with a change, to be told if someone else has made one since'),
  next_attempt_at: z.iso.datetime().nullable(),
  failing_integrations: z
    .array(z.string())
    .describe('With concurrency above 1: those whose events wait for another try, up to 100'),
  backlog: z.int().describe('Events that wait, counted up to 1,000'),
  set_aside: z.int().describe('Events that the receiver kept rejecting'),
  warnings: z.array(z.string()),
  created_at: z.iso.datetime(),
});
export type EndpointStatus = z.output<typeof endpointStatusSchema>;
