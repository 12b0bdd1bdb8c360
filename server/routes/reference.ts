import swaggerUi from '@fastify/swagger-ui';
import type { App } from '../dependencies.js';

/** The OpenAPI document, and a page to browse it. Neither holds any data, so neither needs a key. */
export async function referenceRoutes(app: App): Promise<void> {
  app.addHook('onRoute', (route) => {
    route.config = { ...route.config, open: true };
  });
  app.get('/openapi.json', { schema: { hide: true } }, () => app.swagger());
  await app.register(swaggerUi, {
    routePrefix: '/docs',
    staticCSP:
      "default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; frame-ancestors 'none'",
    theme: { title: 'Syncline API' },
    uiConfig: { layout: 'BaseLayout', validatorUrl: null },
  });
}
