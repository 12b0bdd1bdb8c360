import type { IncomingHttpHeaders } from 'node:http';
import type { FastifyRequest } from 'fastify';
import { secretsMatch } from '../connectors/engine/signatures.js';
import type { App, ServerDependencies } from './dependencies.js';
import { unauthorized } from './errors.js';
import { isValidToken } from './realtime/tokens.js';

declare module 'fastify' {
  interface FastifyContextConfig {
    /** The route needs no API key: it is public, or checks a proof of its own. */
    open?: boolean;
    /** A token of the WebSocket will do, as it does at Kadoa. */
    takesToken?: boolean;
  }
}

function presentedKeys(headers: IncomingHttpHeaders): string[] {
  const bearer = /^Bearer +(.+)$/i.exec(headers.authorization ?? '')?.[1];
  return [bearer, headers['x-api-key']].filter((key) => typeof key === 'string');
}

/** Closes every route that does not say otherwise. */
export function requireApiKey(app: App, { apiKey, vault }: ServerDependencies): void {
  async function isAllowed({ headers, routeOptions: { config } }: FastifyRequest): Promise<boolean> {
    const keys = presentedKeys(headers);
    if (config.open || keys.some((key) => secretsMatch(key, apiKey))) return true;
    return config.takesToken === true && isValidToken(vault, keys[0] ?? '');
  }

  app.addHook('onRequest', async (request) => {
    if (await isAllowed(request)) return;
    const cause =
      presentedKeys(request.headers).length > 0 ? 'The API key is wrong.' : 'The API key is missing.';
    throw unauthorized(
      `${cause} Send SYNCLINE_API_KEY as "Authorization: Bearer <key>" or as "x-api-key: <key>".`,
    );
  });
}
