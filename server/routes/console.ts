import { randomBytes } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import serveFiles from '@fastify/static';
import type { FastifyReply } from 'fastify';
import type { Look } from '../../core/connect-links.js';
import { findLinkById } from '../../store/access/connect-links.js';
import type { App, ServerDependencies } from '../dependencies.js';
import { idParams, UUID } from '../envelope.js';
import { ApiError } from '../errors.js';
import { historyRoutes } from './history.js';
import { keyPreviewRoute } from './key-preview.js';
import { overviewRoutes } from './overview.js';
import { peopleSearchRoutes } from './people.js';

const API = /^\/(v\d|api)\//;

/** The top of the console's own router. At any other address, only a browser gets a page, which says so. */
const PAGES = [
  '/',
  '/connect',
  '/changes',
  '/find',
  '/activity',
  '/integrations/*',
  '/endpoints',
  '/endpoints/*',
  '/apply',
  '/apply/*',
];

/** The nonce is for the style elements in which the component library sets its theme. */
function policy(nonce: string, { logo_url: logo, frame_origins: framers = [] }: Look): string {
  return [
    "default-src 'none'",
    "script-src 'self'",
    `style-src 'self' 'nonce-${nonce}'`,
    `img-src 'self' data:${logo ? ` ${new URL(logo).origin}` : ''}`,
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    `frame-ancestors ${framers.join(' ') || "'none'"}`,
    "require-trusted-types-for 'script'",
  ].join('; ');
}

/** Undefined in a checkout whose console is not built, where the API should still work. */
function findIndex(): string | undefined {
  try {
    return createRequire(import.meta.url).resolve('#console');
  } catch {
    return undefined;
  }
}

/** The app's files hold no data, so they need no key. */
async function pageRoutes(app: App, { db, vault }: ServerDependencies): Promise<void> {
  app.addHook('onRoute', (route) => {
    route.config = { ...route.config, open: true };
  });
  const index = findIndex();
  async function sendPage(reply: FastifyReply, look: Look = {}) {
    if (!index) throw new ApiError(503, null, 'The console is not built. Run `npm run build` and restart.');
    const nonce = randomBytes(16).toString('base64');
    const page = (await readFile(index, 'utf8')).replace('{{nonce}}', nonce);
    // As bytes, which the server's JSON serializer leaves alone.
    return reply
      .type('text/html; charset=utf-8')
      .headers({
        'content-security-policy': policy(nonce, look),
        'cross-origin-opener-policy': 'same-origin',
      })
      .send(Buffer.from(page));
  }
  for (const path of PAGES) app.get(path, { schema: { hide: true } }, (_request, reply) => sendPage(reply));
  app.get('/link/:id', { schema: { hide: true, params: idParams } }, async ({ params: { id } }, reply) =>
    sendPage(reply, UUID.test(id) ? (await findLinkById(db, vault, id))?.plan.look : {}),
  );
  if (!index) return;
  app.get('/*', { schema: { hide: true } }, ({ url, headers }, reply) =>
    headers.accept?.includes('text/html') && !API.test(url)
      ? sendPage(reply.code(404))
      : reply.callNotFound(),
  );
  // Their names hold a hash of their content.
  const caching = { immutable: true, maxAge: '1y' };
  await app.register(serveFiles, { root: join(dirname(index), 'assets'), prefix: '/assets/', ...caching });
}

export async function consoleRoutes(app: App, deps: ServerDependencies): Promise<void> {
  overviewRoutes(app, deps);
  historyRoutes(app, deps);
  peopleSearchRoutes(app, deps);
  keyPreviewRoute(app, deps);
  await app.register((scope: App) => pageRoutes(scope, deps));
}
