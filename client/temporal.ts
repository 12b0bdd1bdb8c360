import { readFileSync } from 'node:fs';
import {
  Client,
  Connection,
  isGrpcServiceError,
  type ClientInterceptors,
  type TLSConfig,
} from '@temporalio/client';
import { SECOND } from '../core/duration.js';
import { InputError, messageOf } from '../core/errors.js';

export type Environment = Readonly<Record<string, string | undefined>>;

const CALL_DEADLINE_MS = 5 * SECOND;

export interface TemporalSettings {
  namespace: string;
  connection: { address: string; apiKey?: string; tls?: TLSConfig | boolean };
}

/** Reads the variables that Temporal's own tools read. */
export function temporalSettings(env: Environment): TemporalSettings {
  const { TEMPORAL_ADDRESS: address, TEMPORAL_API_KEY: apiKey } = env;
  if (!address || address.includes('://'))
    throw new InputError('Set TEMPORAL_ADDRESS to the host and port of Temporal, such as "localhost:7233".');
  return {
    namespace: env.TEMPORAL_NAMESPACE || 'default',
    connection: { address, apiKey: apiKey || undefined, tls: tlsSettings(env) },
  };
}

function tlsSettings(env: Environment): TLSConfig | boolean {
  if (/^(false|0)$/i.test(env.TEMPORAL_TLS ?? '')) return false;
  const crt = readPem(env, 'TEMPORAL_TLS_CLIENT_CERT', 'TEMPORAL_TLS_CERT');
  const key = readPem(env, 'TEMPORAL_TLS_CLIENT_KEY', 'TEMPORAL_TLS_KEY');
  if (Boolean(crt) !== Boolean(key))
    throw new InputError(
      'Set both TEMPORAL_TLS_CLIENT_CERT_PATH and TEMPORAL_TLS_CLIENT_KEY_PATH, or neither.',
    );
  const tls: TLSConfig = {
    clientCertPair: crt && key && { crt, key },
    serverRootCACertificate: readPem(env, 'TEMPORAL_TLS_SERVER_CA_CERT', 'TEMPORAL_TLS_CA'),
    serverNameOverride: env.TEMPORAL_TLS_SERVER_NAME || undefined,
  };
  return Object.values(tls).some(Boolean) ? tls : Boolean(env.TEMPORAL_TLS || env.TEMPORAL_API_KEY);
}

function readPem(env: Environment, name: string, olderName: string): Buffer | undefined {
  const data = env[`${name}_DATA`] || env[`${olderName}_DATA`];
  if (data) return Buffer.from(data);
  const path = env[`${name}_PATH`] || env[olderName];
  try {
    return path ? readFileSync(path) : undefined;
  } catch (error) {
    throw new InputError(`${name}_PATH must name a readable PEM file: ${messageOf(error)}`);
  }
}

/** Connects on first use, so that requests can be stored while Temporal is down. */
export function openTemporal(
  { namespace, connection }: TemporalSettings,
  interceptors?: ClientInterceptors,
): Client {
  // By default the channel waits up to two minutes between tries once an outage has lasted.
  const channelArgs = { 'grpc.max_reconnect_backoff_ms': 2 * SECOND };
  return new Client({ namespace, interceptors, connection: Connection.lazy({ ...connection, channelArgs }) });
}

/** The SDK would otherwise retry an unreachable server for much longer than a caller wants to wait. */
export function promptly<T>(temporal: Client, call: () => Promise<T>): Promise<T> {
  return temporal.withDeadline(Date.now() + CALL_DEADLINE_MS, call);
}

export function causeOf(error: unknown): string {
  return messageOf((error as Error).cause ?? error);
}

export function isInvalidArgument(error: unknown): boolean {
  const INVALID_ARGUMENT = 3;
  const { cause } = error as Error;
  return isGrpcServiceError(cause) && Number(cause.code) === INVALID_ARGUMENT;
}
