import { randomBytes } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import serveFiles from '@fastify/static';
import type { App, ServerDependencies } from '../dependencies.js';
import { ApiError } from '../errors.js';
import { historyRoutes } from './history.js';
import { overviewRoutes } from './overview.js';

/** The top of the console's own router. A catch-all would answer a mistyped API path with a page. */
const PAGES = [
  '/',
  '/connect',
  '/changes',
  '/integrations/*',
  '/endpoints',
  '/endpoints/*',
  '/apply',
  '/apply/*',
];

/** The nonce is for the style elements in which the component library sets its theme. */
function policy(nonce: string): string {
  return [
    "default-src 'none'",
    "script-src 'self'",
    `style-src 'self' 'nonce-${nonce}'`,
    "img-src 'self' data:",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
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
async function pageRoutes(app: App): Promise<void> {
  app.addHook('onRoute', (route) => {
    route.config = { ...route.config, open: true };
  });
  const index = findIndex();
  for (const path of PAGES) {
    app.get(path, { schema: { hide: true } }, async (_request, reply) => {
      if (!index) throw new ApiError(503, null, 'The console is not built. Run `npm run build` and restart.');
      const nonce = randomBytes(16).toString('base64');
      const page = (await readFile(index, 'utf8')).replace('{{nonce}}', nonce);
      // As bytes, which the server's JSON serializer leaves alone.
      return reply
        .type('text/html; charset=utf-8')
        .headers({ 'content-security-policy': policy(nonce), 'cross-origin-opener-policy': 'same-origin' })
        .send(Buffer.from(page));
    });
  }
  if (!index) return;
  // Their names hold a hash of their content.
  const caching = { immutable: true, maxAge: '1y' };
  await app.register(serveFiles, { root: join(dirname(index), 'assets'), prefix: '/assets/', ...caching });
}

export async function consoleRoutes(app: App, deps: ServerDependencies): Promise<void> {
  overviewRoutes(app, deps);
  historyRoutes(app, deps);
  await app.register(pageRoutes);
}
