import type { App, ServerDependencies } from '../../dependencies.js';
import { applicationRoutes } from './applications.js';
import { sendApplyError } from './errors.js';
import { feedImportRoute, labelledRoutes } from './feeds.js';
import { postingRoutes } from './postings.js';
import { qaRoutes } from './qa.js';
import { unifiedRoutes } from './unified.js';

export function aiApplyRoutes(app: App, deps: ServerDependencies): void {
  app.setErrorHandler(sendApplyError);
  for (const routes of [labelledRoutes, postingRoutes, applicationRoutes, unifiedRoutes, qaRoutes])
    routes(app, deps);
  // In a scope of its own, since its body is not JSON.
  void app.register(async (scope: App) => Promise.resolve(feedImportRoute(scope, deps)));
}
