import type { IncomingHttpHeaders } from 'node:http';
import { z } from 'zod';
import type { HttpResponse } from '../../connectors/http/client.js';
import { getIntegration } from '../../store/integrations.js';
import { forbidden } from '../access/rights.js';
import type { App, ServerDependencies } from '../dependencies.js';
import { sharingTest } from '../privacy/shared-credentials.js';
import { actingUser, asApiError, openProvider } from '../provider-access.js';
import { publicUrl } from '../public-url.js';
import { WRITE_BODY_LIMIT } from './writes.js';

const REQUEST_HEADERS = ['accept', 'content-type', 'if-match', 'if-none-match', 'if-modified-since'];
const RESPONSE_HEADERS =
  /^(content-(type|disposition)|link|location|etag|last-modified|retry-after|(x-)?rate-?limit-.*)$/;

function pick(
  headers: IncomingHttpHeaders | HttpResponse['headers'],
  isWanted: (name: string) => boolean,
): Record<string, string> {
  return Object.fromEntries(
    Object.entries(headers).flatMap(([name, value]) => (isWanted(name) ? [[name, String(value)]] : [])),
  );
}

/** What follows the integration's id, still encoded. It may repeat the base URL's path, as the provider's docs do. */
function pathIn(url: string, baseUrl: string): string {
  const rest = url.replace(/^\/v1\/proxy\/[^/?]*/, '').replace(/^\/(?=\?|$)/, '');
  const basePath = new URL(baseUrl).pathname.replace(/\/+$/, '');
  return rest.startsWith(`${basePath}/`) ? rest.slice(basePath.length) : rest;
}

export function proxyRoutes(app: App, deps: ServerDependencies): void {
  const isShared = sharingTest(deps);
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', { parseAs: 'buffer' }, (_request, body, done) => done(null, body));

  for (const method of ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'])
    app.route({
      method,
      url: '/v1/proxy/:id/*',
      config: { scope: 'proxy' },
      bodyLimit: WRITE_BODY_LIMIT,
      schema: {
        tags: ['Proxy'],
        summary: "Call the provider's own API, with the integration's credentials and rate budget",
        params: z.looseObject({ id: z.string() }),
      },
      async handler(request, reply) {
        const { method, url, params, body } = request;
        const integration = await getIntegration(deps.db, params.id);
        const { api, provider } = openProvider(deps, integration, { actAs: actingUser(request) });
        if (request.caller.integrations && (await isShared(integration, request.caller)))
          throw forbidden(
            `These credentials for ${provider.title} open other customers too, so a key for single integrations cannot use their proxy.`,
          );
        const passed = [...REQUEST_HEADERS, ...(provider.proxyHeaders ?? [])];
        const response = await api
          .send({
            method,
            path: pathIn(url, api.baseUrl),
            headers: pick(request.headers, (name) => passed.includes(name)),
            body: Buffer.isBuffer(body) ? body : undefined,
            redirects: 'never',
          })
          .catch(asApiError);

        const headers = pick(response.headers, (name) => RESPONSE_HEADERS.test(name));
        // A client that follows a link must come back here, since only we have the credentials.
        const here = `${publicUrl(deps, request)}/v1/proxy/${encodeURIComponent(params.id)}/`;
        for (const name of ['link', 'location'])
          if (headers[name]) headers[name] = headers[name].replaceAll(api.baseUrl.replace(/\/*$/, '/'), here);
        return reply.code(response.status).headers(headers).send(response.body);
      },
    });
}
