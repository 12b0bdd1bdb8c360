/** What each route asks of its caller. */
import type { FastifyRequest, RouteOptions } from 'fastify';
import { z } from 'zod';
import { hasScope, reaches, type Scope } from '../../core/api-keys.js';
import { integrationNotFound } from '../../store/integrations.js';
import { ApiError } from '../errors.js';

declare module 'fastify' {
  interface FastifyContextConfig {
    /** The route needs no API key: it is public, or checks a proof of its own. */
    open?: boolean;
    /** Every other route names the scope that a key needs, or several of which one will do. */
    scope?: Scope | Scope[] | 'any key' | 'no key';
    /** The visitor of a connect page may call it. */
    takesVisitor?: boolean;
    /** The handler shows a key with `integrations` only those. Where neither it nor the request names one, such a key is refused. */
    confinesItself?: boolean;
    /** A token of the WebSocket will do, as it does at Kadoa. */
    takesToken?: boolean;
    /** Whether a read-only key may call it. Default: for GET and HEAD. */
    onlyReads?: boolean;
    /** A product's everyday call, which is not recorded as an operator's action. */
    isTraffic?: boolean;
  }
}

/** For `onRoute`: a route that forgets its scope stops the server from starting. */
export function assertScopeDeclared({
  method,
  url,
  config,
}: Pick<RouteOptions, 'method' | 'url' | 'config'>): void {
  if (!config?.open && !config?.scope)
    throw new Error(`The route ${String(method)} ${url} declares no scope.`);
}

export function onlyReads({ method, routeOptions }: FastifyRequest): boolean {
  return routeOptions.config.onlyReads ?? ['GET', 'HEAD'].includes(method);
}

/** The integration that the route takes from its path or its header. A header that it does not read counts for nothing. */
export function integrationIdIn({
  routeOptions: { url = '', schema },
  params,
  headers,
}: FastifyRequest): string | undefined {
  if (/^\/v1\/(integrations|proxy)\/:id(\/|$)/.test(url)) return (params as { id: string }).id;
  const readsHeader = schema?.headers instanceof z.ZodObject && 'x-integration-id' in schema.headers.shape;
  return readsHeader ? String(headers['x-integration-id'] ?? '') : undefined;
}

export const forbidden = (message: string) => new ApiError(403, null, message);

/** What these make lasts as long as its maker's key, so it would outlive a person's place in a group. */
const FOR_KEYS_ONLY = ['POST /v1/session/link', 'POST /v1/job-exports'];

export function assertAllowed(request: FastifyRequest): void {
  const { caller, routeOptions } = request;
  const { scope = [], takesVisitor, confinesItself } = routeOptions.config;
  const key = `The key "${caller.name}"`;
  if (caller.link) {
    if (!takesVisitor) throw forbidden('A connect link opens only its own page.');
  } else if (scope === 'no key') {
    throw forbidden('This route serves the connect page, and takes no API key.');
  } else if (scope !== 'any key' && ![scope].flat().some((needed) => hasScope(caller, needed))) {
    const needed = [scope].flat().join(' or ');
    throw forbidden(
      caller.isPerson
        ? `None of your groups has the scope ${needed}. Ask whoever runs Syncline for it, then sign in again.`
        : `${key} lacks the scope ${needed}. Make one that has it with \`syncline keys create\`.`,
    );
  }
  if (caller.isPerson && FOR_KEYS_ONLY.includes(`${request.method} ${routeOptions.url}`))
    throw forbidden('What this makes would outlast your session. Call it with an API key.');
  if (caller.read_only && !onlyReads(request))
    throw forbidden(`${key} is read-only. Use one that may write.`);

  const integrationId = integrationIdIn(request);
  // Another customer's integration looks like none at all.
  if (integrationId !== undefined && !reaches(caller, integrationId))
    throw integrationNotFound(integrationId);
  if (integrationId === undefined && caller.integrations && !confinesItself)
    throw forbidden(
      `${key} is for single integrations, and this route is about all. Use a key without integrations.`,
    );
}

/** Of the integrations that a request asks for, those that its caller may see. Null is all. */
export function visibleAmong({ caller }: FastifyRequest, asked?: string[]): string[] | null {
  return asked?.length ? asked.filter((id) => reaches(caller, id)) : caller.integrations;
}
