import { z } from 'zod';
import { connectedJobs } from '../activities/apply/connected-jobs.js';
import { boardFinder } from '../activities/apply/find-board.js';
import type { ApplyDependencies, Dependencies } from '../activities/dependencies.js';
import { MIB } from '../core/apply/settings.js';
import { durationMs, durationSchema } from '../core/duration.js';
import { MAX_FILE_BYTES } from '../core/forms/validate.js';
import { headerTextSchema, httpUrlSchema } from '../core/schemas.js';
import { parseInput } from '../core/validation.js';
import { createFormDrivers } from '../forms/index.js';
import type { Config } from './config.js';

const wholeNumber = (most: number) => z.coerce.number().int().min(1).max(most);

const variablesSchema = z.object({
  SYNCLINE_APPLY_SLOTS: wholeNumber(1000).default(10),
  SYNCLINE_PARSE_CONCURRENCY: wholeNumber(500).default(5),
  SYNCLINE_MAX_FILE_MB: wholeNumber(50).default(MAX_FILE_BYTES / MIB),
  SYNCLINE_POSTING_RECHECK: durationSchema.default('24h'),
  SYNCLINE_TOKEN_LIFETIME: durationSchema.default('12h'),
  SYNCLINE_QA_WINDOW: durationSchema.default('24h'),
  SYNCLINE_ANSWER_RETENTION: durationSchema.default('7d'),
  SYNCLINE_CHROMIUM_PATH: z.string().optional(),
  // Not KOMBO_API_KEY: a key that was set for syncing must not start to send candidates' data to Kombo.
  SYNCLINE_KOMBO_APPLY_KEY: headerTextSchema("Give Kombo's API key").optional(),
  SYNCLINE_KOMBO_APPLY_URL: httpUrlSchema.optional(),
  SYNCLINE_FORM_MODEL_URL: httpUrlSchema.optional(),
  SYNCLINE_FORM_MODEL_NAME: z.string().optional(),
  SYNCLINE_FORM_MODEL_KEY: headerTextSchema("Give the model's API key").optional(),
  SYNCLINE_FORM_MODEL_TIMEOUT: durationSchema.default('1m'),
});

/** Reads AI Apply's variables. Starts no browser until one is needed. */
export function openApply(
  services: Pick<Dependencies, 'db' | 'vault' | 'http' | 'catalog'> & Pick<Config, 'env'>,
): ApplyDependencies & { slots: number; stop(): Promise<void> } {
  const variables = parseInput(variablesSchema, services.env);
  const { SYNCLINE_KOMBO_APPLY_KEY: apiKey, SYNCLINE_KOMBO_APPLY_URL: baseUrl } = variables;
  const drivers = createFormDrivers({
    http: services.http,
    findBoard: boardFinder(services),
    connectedJobs: connectedJobs(services),
    chromiumPath: variables.SYNCLINE_CHROMIUM_PATH,
    kombo: apiKey ? { apiKey, baseUrl } : undefined,
    model: variables.SYNCLINE_FORM_MODEL_URL
      ? {
          url: variables.SYNCLINE_FORM_MODEL_URL,
          name: variables.SYNCLINE_FORM_MODEL_NAME,
          apiKey: variables.SYNCLINE_FORM_MODEL_KEY,
          timeoutMs: durationMs(variables.SYNCLINE_FORM_MODEL_TIMEOUT),
        }
      : undefined,
  });
  return {
    drivers,
    slots: variables.SYNCLINE_APPLY_SLOTS,
    parseConcurrency: variables.SYNCLINE_PARSE_CONCURRENCY,
    maxFileBytes: variables.SYNCLINE_MAX_FILE_MB * MIB,
    recheckMs: durationMs(variables.SYNCLINE_POSTING_RECHECK),
    tokenLifetimeMs: durationMs(variables.SYNCLINE_TOKEN_LIFETIME),
    qaWindowMs: durationMs(variables.SYNCLINE_QA_WINDOW),
    answerRetentionMs: durationMs(variables.SYNCLINE_ANSWER_RETENTION),
    stop: () => drivers.close(),
  };
}
