import type { ClientInterceptors } from '@temporalio/client';
import { InputError, messageOf } from '../core/errors.js';
import { openDatabase } from '../store/database.js';
import { AiApply } from './ai-apply/ai-apply.js';
import type { ClientContext } from './context.js';
import { People } from './people.js';
import { ScopeConfigs } from './scope-configs.js';
import { WorkflowSignaller } from './workflow-signaller.js';
import { Endpoints } from './endpoints.js';
import { Integrations } from './integrations.js';
import { openTemporal, temporalSettings, type Environment } from './temporal.js';
import { Writes } from './writes.js';

export class Syncline {
  readonly integrations: Integrations;
  readonly endpoints: Endpoints;
  readonly aiApply: AiApply;
  /** @internal */
  readonly writes: Writes;
  /** @internal */
  readonly people: People;
  /** @internal */
  readonly scopeConfigs: ScopeConfigs;

  constructor(readonly context: ClientContext) {
    this.integrations = new Integrations(context);
    this.endpoints = new Endpoints(context);
    this.aiApply = new AiApply(context);
    this.writes = new Writes(context);
    this.people = new People(context);
    this.scopeConfigs = new ScopeConfigs(context);
  }

  /** Sends the signals that are still waiting, then disconnects. */
  async close(): Promise<void> {
    await this.context.signaller.close();
    await this.context.temporal.connection.close();
    await this.context.db.end();
  }
}

export interface ConnectOptions {
  /** Holds `DATABASE_URL`, `TEMPORAL_ADDRESS` and Temporal's other variables. Default: `process.env`. */
  env?: Environment;
  maxConnections?: number;
  /** A query that takes longer is ended. Default: a minute. */
  queryTimeoutMs?: number;
  /** For Temporal's client, such as OpenTelemetry's. */
  interceptors?: ClientInterceptors;
  /** Hears of background failures. They are retried, so it need only log. */
  onError?: (error: unknown) => void;
}

/** A client for the Postgres and Temporal of a Syncline installation. It connects on first use. */
export function connect({
  env = process.env,
  maxConnections,
  queryTimeoutMs,
  interceptors,
  onError = warn,
}: ConnectOptions = {}): Syncline {
  const db = openDatabase(databaseUrlOf(env), maxConnections, queryTimeoutMs, directUrlOf(env));
  const temporal = openTemporal(temporalSettings(env), interceptors);
  return new Syncline({ db, temporal, signaller: new WorkflowSignaller(db, temporal, onError) });
}

export function databaseUrlOf({ DATABASE_URL: url = '' }: Environment): string {
  if (/^postgres(ql)?:\/\//.test(url)) return url;
  throw new InputError(
    'Set DATABASE_URL to a Postgres URL, such as "postgres://user:password@localhost/syncline".',
  );
}

export function directUrlOf({ DATABASE_DIRECT_URL: url }: Environment): string | undefined {
  if (!url || /^postgres(ql)?:\/\//.test(url)) return url || undefined;
  throw new InputError('Set DATABASE_DIRECT_URL to a Postgres URL that passes no pooler, or leave it out.');
}

function warn(error: unknown): void {
  process.emitWarning(`A stored request has not reached Temporal yet: ${messageOf(error)}`, 'Syncline');
}
