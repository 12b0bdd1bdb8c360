import swagger from '@fastify/swagger';
import Fastify from 'fastify';
import type { ZodTypeProvider } from 'fastify-type-provider-zod';
import type { z } from 'zod';
import { InputError, messageOf, NotFoundError } from '../core/errors.js';
import { stringifyJson } from '../core/json.js';
import { describeIssues } from '../core/validation.js';
import { recordActions } from './access/record-actions.js';
import { requireAccess } from './access/require-access.js';
import { logAccess, requestIdOf } from './access-log.js';
import { admitFairly } from './admission/admit.js';
import { trackVisits } from './admission/shutdown.js';
import type { App, ServerDependencies } from './dependencies.js';
import { sendError } from './errors.js';
import { OPENAPI } from './openapi.js';
import { WebSocketsOnly } from './realtime/upgrades.js';
import { actionRoutes } from './routes/actions.js';
import { aiApplyRoutes } from './routes/ai-apply/index.js';
import { changeRoutes } from './routes/changes.js';
import { configRoutes } from './routes/config.js';
import { connectRoutes } from './routes/connect.js';
import { linkRoutes } from './routes/connect-links/links.js';
import { visitorFileRoutes, visitorRoutes } from './routes/connect-links/visitor.js';
import { consoleRoutes } from './routes/console.js';
import { decisionRoutes } from './routes/decisions.js';
import { deliveryRoutes } from './routes/deliveries.js';
import { endpointRoutes } from './routes/endpoints.js';
import { fileRoutes } from './routes/files.js';
import { healthRoutes } from './routes/health.js';
import { integrationRoutes } from './routes/integrations.js';
import { jobRoutes } from './routes/jobs.js';
import { keyRoutes } from './routes/keys.js';
import { mappingRoutes } from './routes/mappings.js';
import { metricRoutes } from './routes/metrics.js';
import { openJobRoutes } from './routes/open-jobs.js';
import { fieldRoutes } from './routes/privacy/fields.js';
import { peopleRoutes } from './routes/privacy/people.js';
import { scopeConfigRoutes } from './routes/privacy/scope-configs.js';
import { providerRoutes } from './routes/providers.js';
import { proxyRoutes } from './routes/proxy.js';
import { realtimeRoutes } from './routes/realtime.js';
import { recordRoutes } from './routes/records.js';
import { referenceRoutes } from './routes/reference.js';
import { runRoutes } from './routes/runs.js';
import { scimRoutes, scimTokenRoutes } from './routes/scim.js';
import { upcomingRoutes } from './routes/upcoming.js';
import { webhookRegistrationRoutes } from './routes/webhook-registration.js';
import { sessionRoutes } from './routes/sessions.js';
import { unifiedApplyRoutes } from './routes/unified/apply.js';
import { fieldSourceRoutes } from './routes/unified/field-sources.js';
import { generalRoutes } from './routes/unified/general.js';
import { unifiedListRoutes } from './routes/unified/lists.js';
import { unifiedReadRoutes } from './routes/unified/reads.js';
import { unifiedWriteRoutes } from './routes/unified/writes.js';
import { keyPairRoutes } from './routes/key-pairs.js';
import { uploadRoutes } from './routes/uploads.js';
import { webhookRoutes } from './routes/webhooks.js';
import { writeRoutes } from './routes/writes.js';
import { traceRequests } from './trace-requests.js';

const ROUTES = [
  healthRoutes,
  metricRoutes,
  referenceRoutes,
  consoleRoutes,
  sessionRoutes,
  keyRoutes,
  actionRoutes,
  integrationRoutes,
  scopeConfigRoutes,
  configRoutes,
  fieldRoutes,
  peopleRoutes,
  webhookRegistrationRoutes,
  uploadRoutes,
  keyPairRoutes,
  mappingRoutes,
  runRoutes,
  recordRoutes,
  upcomingRoutes,
  fileRoutes,
  providerRoutes,
  connectRoutes,
  linkRoutes,
  visitorRoutes,
  visitorFileRoutes,
  unifiedListRoutes,
  fieldSourceRoutes,
  unifiedApplyRoutes,
  unifiedWriteRoutes,
  unifiedReadRoutes,
  generalRoutes,
  writeRoutes,
  decisionRoutes,
  jobRoutes,
  openJobRoutes,
  proxyRoutes,
  changeRoutes,
  realtimeRoutes,
  endpointRoutes,
  deliveryRoutes,
  webhookRoutes,
  scimRoutes,
  scimTokenRoutes,
  aiApplyRoutes,
];

export async function buildServer(deps: ServerDependencies): Promise<App> {
  const app = Fastify({
    loggerInstance: deps.log,
    routerOptions: { maxParamLength: 2048, ignoreTrailingSlash: true },
    http: { IncomingMessage: WebSocketsOnly },
    bodyLimit: 2 ** 20,
    trustProxy: deps.trustedProxies,
    genReqId: requestIdOf,
    // A request that reaches a stopping server is answered as usual.
    return503OnClosing: false,
    frameworkErrors(error, request, reply) {
      logAccess(deps.accessLog, request, reply);
      sendError(error, request, reply);
    },
  }).withTypeProvider<ZodTypeProvider>();

  speakJson(app);
  markAsData(app);
  app.addHook('onRequest', (request, reply, done) => done(void logAccess(deps.accessLog, request, reply)));
  traceRequests(app);
  trackVisits(app);
  admitFairly(app, deps);
  requireAccess(app, deps);
  recordActions(app, deps);
  app.setErrorHandler(sendError);
  app.setNotFoundHandler(({ method, url }) => {
    throw new NotFoundError(
      `There is no route ${method} ${url.split('?')[0]}. /openapi.json lists them all.`,
    );
  });
  await app.register(swagger, OPENAPI);
  // Each group gets a scope of its own, so that it can take other bodies than JSON.
  for (const routes of ROUTES) {
    const plugin = async (scope: App) => Promise.resolve(routes(scope, deps));
    // Fastify searches every loaded module for the name of a plugin that has none.
    await app.register(Object.assign(plugin, { [Symbol.for('fastify.display-name')]: routes.name }));
  }
  return app;
}

function speakJson(app: App): void {
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('application/json', { parseAs: 'string' }, (_request, text: string, done) => {
    try {
      // Some clients declare JSON and send nothing.
      done(null, text.trim() === '' ? undefined : JSON.parse(text));
    } catch (error) {
      done(new InputError(`The body is not valid JSON: ${messageOf(error)}`));
    }
  });
  app.setValidatorCompiler<z.ZodType>(({ schema }) => (input) => {
    const result = schema.safeParse(input);
    return result.success
      ? { value: result.data }
      : { error: new InputError(describeIssues(result.error.issues)) };
  });
  // Response schemas type the handlers and the OpenAPI document. Encoding by them would round exact numbers.
  app.setSerializerCompiler(() => (payload) => stringifyJson(payload));
  app.setReplySerializer((payload) => stringifyJson(payload));
}

/** A provider's answer or a candidate's file must never run as a page of our origin. Pages set a policy of their own. */
function markAsData(app: App): void {
  app.addHook('onRequest', (_request, reply, done) => {
    void reply.headers({
      'content-security-policy': "default-src 'none'; frame-ancestors 'none'; sandbox",
      'x-content-type-options': 'nosniff',
      'referrer-policy': 'no-referrer',
      'cache-control': 'no-store',
    });
    done();
  });
}
