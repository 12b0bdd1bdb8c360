import { z } from 'zod';
import type { Environment } from '../client/temporal.js';
import { durationMs, durationSchema } from '../core/duration.js';
import { commaListSchema, httpUrlSchema } from '../core/schemas.js';
import { parseInput } from '../core/validation.js';
import { withExplicitSslMode } from './database.js';

const duration = (byDefault: string) => durationSchema.default(byDefault).transform(durationMs);
const count = (byDefault: number, least = 1) => z.coerce.number().int().min(least).default(byDefault);

const KEY_HELP = 'Set it to at least 16 random characters, such as the output of `openssl rand -hex 32`';

const variablesSchema = z.object({
  SYNCLINE_API_KEY: z.string().trim().optional(),
  SYNCLINE_ENCRYPTION_KEY: z.string(KEY_HELP).min(16, KEY_HELP),
  SYNCLINE_OTHER_ENCRYPTION_KEYS: commaListSchema.default([]),
  SYNCLINE_TRUSTED_PROXIES: commaListSchema
    .pipe(z.array(z.union([z.cidrv4(), z.cidrv6()], 'Write CIDRs, such as "10.1.0.0/16"')))
    .default([]),
  SYNCLINE_WORKER_METRICS: z
    .string()
    .regex(/^[\d.]+:\d+$/, 'Give an address and a port, such as "0.0.0.0:9464"')
    .optional(),
  SYNCLINE_WORKER_HEALTH: z
    .string()
    .regex(/^([\d.]+|\[[\da-f:]+]):\d+$/, 'Give an address and a port, such as "0.0.0.0:9465"')
    .optional(),
  SYNCLINE_PUBLIC_URL: httpUrlSchema.optional(),
  TEMPORAL_UI_URL: httpUrlSchema.optional(),
  SYNCLINE_ALLOW_HOSTS: commaListSchema.default([]),
  SYNCLINE_PROVIDERS: commaListSchema.default([]),
  SYNCLINE_LOG_LEVEL: z.enum(['debug', 'info', 'warn', 'error', 'silent']).default('info'),
  SYNCLINE_ACCESS_LOG: z.stringbool().default(!process.stderr.isTTY),
  SYNCLINE_MAX_REQUESTS: count(100),
  SYNCLINE_BODY_BUDGET_MB: count(32),
  SYNCLINE_DB_CONNECTIONS: count(10, 2),
  SYNCLINE_QUERY_TIMEOUT: duration('1m'),
  SYNCLINE_URGENT_SLOTS: count(100),
  SYNCLINE_WORKER_SLOTS: count(40),
  SYNCLINE_DELIVERY_SLOTS: count(500),
  SYNCLINE_DRAIN_GRACE: duration('5s'),
  SYNCLINE_HISTORY_LIMIT: count(2000, 20),
  SYNCLINE_DELETED_RETENTION: duration('30d'),
  SYNCLINE_HISTORY_RETENTION: duration('90d'),
  SYNCLINE_STALLED_AFTER: duration('15m'),
  SYNCLINE_WRITE_SETTLE: duration('10m'),
});

export type Config = ReturnType<typeof readConfig>;

export function readConfig(env: Environment) {
  // Compose passes an unset variable on as an empty one.
  const set = Object.fromEntries(Object.entries(env).filter(([, value]) => value));
  const variables = parseInput(variablesSchema, set);
  return {
    env: withExplicitSslMode(set),
    apiKey: variables.SYNCLINE_API_KEY,
    encryptionKey: variables.SYNCLINE_ENCRYPTION_KEY,
    otherEncryptionKeys: variables.SYNCLINE_OTHER_ENCRYPTION_KEYS,
    trustedProxies: variables.SYNCLINE_TRUSTED_PROXIES,
    workerMetricsAddress: variables.SYNCLINE_WORKER_METRICS,
    workerHealthAddress: variables.SYNCLINE_WORKER_HEALTH,
    publicUrl: variables.SYNCLINE_PUBLIC_URL,
    temporalUiUrl: variables.TEMPORAL_UI_URL,
    allowedRanges: variables.SYNCLINE_ALLOW_HOSTS,
    providerPaths: variables.SYNCLINE_PROVIDERS,
    logLevel: variables.SYNCLINE_LOG_LEVEL,
    logsAccess: variables.SYNCLINE_ACCESS_LOG,
    maxRequests: variables.SYNCLINE_MAX_REQUESTS,
    bodyBudgetBytes: variables.SYNCLINE_BODY_BUDGET_MB * 2 ** 20,
    dbConnections: variables.SYNCLINE_DB_CONNECTIONS,
    queryTimeoutMs: variables.SYNCLINE_QUERY_TIMEOUT,
    urgentSlots: variables.SYNCLINE_URGENT_SLOTS,
    workerSlots: variables.SYNCLINE_WORKER_SLOTS,
    deliverySlots: variables.SYNCLINE_DELIVERY_SLOTS,
    drainGraceMs: variables.SYNCLINE_DRAIN_GRACE,
    settings: {
      historyLimit: variables.SYNCLINE_HISTORY_LIMIT,
      deletedRetentionMs: variables.SYNCLINE_DELETED_RETENTION,
      historyRetentionMs: variables.SYNCLINE_HISTORY_RETENTION,
      stalledAfterMs: variables.SYNCLINE_STALLED_AFTER,
      writeSettleMs: variables.SYNCLINE_WRITE_SETTLE,
    },
  };
}
