import { SECOND } from '../../core/duration.js';
import type { Problem } from '../../core/integrations/problems.js';
import { ProviderError, RateLimitWait } from './errors.js';
import type { OpenProvider } from './open.js';

/** Someone is waiting. What is not tried by then shows in the first sync. */
const ENOUGH_MS = 15 * SECOND;

/** Reads each model's first page, and stores nothing. Returns what stands in the way, each with its model. */
export async function tryAccess(
  { provider, api, settings }: OpenProvider,
  models: readonly string[],
): Promise<Problem[]> {
  const problems: Problem[] = [];
  const stopAt = Date.now() + ENOUGH_MS;
  for (const [index, name] of models.entries()) {
    const model = provider.models[name];
    if (!model || Date.now() > stopAt) continue;
    try {
      const page = await model.fetchPage({
        api,
        settings,
        cursor: null,
        since: null,
        bookmark: null,
        full: true,
      });
      await page.parts?.close();
    } catch (error) {
      if (error instanceof RateLimitWait && index > 0) break;
      if (!(error instanceof ProviderError)) throw error;
      const { problem } = error;
      if (problem.kind === 'not_ready') break;
      if (problem.kind !== 'rejected') return [problem];
      if (!model.isOptional) problems.push({ ...problem, model: name });
    }
  }
  return problems;
}
