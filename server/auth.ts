import type { IncomingHttpHeaders } from 'node:http';
import { secretsMatch } from '../connectors/engine/signatures.js';
import type { App, ServerDependencies } from './dependencies.js';
import { unauthorized } from './errors.js';

declare module 'fastify' {
  interface FastifyContextConfig {
    /** The route needs no API key: it is public, or checks a proof of its own. */
    open?: boolean;
  }
}

function presentedKeys(headers: IncomingHttpHeaders): string[] {
  const bearer = /^Bearer +(.+)$/i.exec(headers.authorization ?? '')?.[1];
  return [bearer, headers['x-api-key']].filter((key) => typeof key === 'string');
}

/** Closes every route that does not say otherwise. */
export function requireApiKey(app: App, { apiKey }: ServerDependencies): void {
  app.addHook('onRequest', (request, _reply, done) => {
    const keys = presentedKeys(request.headers);
    if (request.routeOptions.config.open || keys.some((key) => secretsMatch(key, apiKey))) return done();
    const cause = keys.length > 0 ? 'The API key is wrong.' : 'The API key is missing.';
    done(unauthorized(`${cause} Send SYNCLINE_API_KEY as "Authorization: Bearer <key>" or as "x-api-key: <key>".`));
  });
}
