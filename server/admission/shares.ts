import type { FastifyRequest } from 'fastify';
import { presentedKeys } from '../access/require-access.js';
import { integrationIdIn, onlyReads } from '../access/rights.js';
import { sessionSecretOf } from '../access/session-cookie.js';
import type { Share } from './fair-queue.js';

export const LANES = ['read', 'write', 'inbound'] as const;
export type LaneName = (typeof LANES)[number];

declare module 'fastify' {
  interface FastifyContextConfig {
    /** Default: `read` or `write`, by what the route does. `inbound` is for providers, and `none` never waits. */
    lane?: 'inbound' | 'none';
    /** Default: the integration that the path, a header or the query names. */
    customerIn?: (request: FastifyRequest) => string | undefined;
    /** `customerIn` needs the body, so the request is counted only once that has been read. */
    isNamedInBody?: boolean;
  }
}

export function laneOf(request: FastifyRequest): LaneName | 'none' {
  return request.routeOptions.config.lane ?? (onlyReads(request) ? 'read' : 'write');
}

/** By what the request claims, since checking a key needs the database. A wrong key has a share of its own. */
export function shareOf(request: FastifyRequest): Share {
  const proofs = request.routeOptions.config.open
    ? []
    : [request.headers['x-connect-link']?.toString(), ...presentedKeys(request), sessionSecretOf(request)];
  const key = proofs.find(Boolean) ?? request.ip;
  return { key, customer: customerOf(request) || key };
}

function customerOf(request: FastifyRequest): string | undefined {
  const { customerIn } = request.routeOptions.config;
  if (customerIn) return customerIn(request);
  const { integration_id, workflowIds } = (request.query ?? {}) as Record<
    string,
    string | string[] | undefined
  >;
  return integrationIdIn(request) ?? (integration_id ?? workflowIds)?.toString();
}
