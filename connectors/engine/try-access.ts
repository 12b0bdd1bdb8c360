import { once } from 'node:events';
import type { Problem } from '../../core/integrations/problems.js';
import { ProviderError, RateLimitWait } from './errors.js';
import type { OpenProvider } from './open.js';
import { fetchInFull } from './read-live.js';

export interface AccessTrial {
  /** What stands in the way. One without a model concerns them all. */
  problems: Problem[];
  read: string[];
  /** Those that time or the rate limit did not allow. The first sync shows whether they work. */
  untried: string[];
}

/** Reads each model's first page, until the API's signal ends the trial. It stores nothing. */
export async function tryAccess(opened: OpenProvider, models: readonly string[]): Promise<AccessTrial> {
  const { provider, api } = opened;
  const trial: AccessTrial = { problems: [], read: [], untried: [] };
  // A request for a token does not heed the signal.
  const timeUp = api.signal ? [once(api.signal, 'abort').then(() => api.signal?.throwIfAborted())] : [];
  for (const wait of timeUp) wait.catch(() => {});

  for (const [index, name] of models.entries()) {
    const model = provider.models[name];
    if (!model) continue;
    try {
      await Promise.race([fetchInFull(opened, model).then((page) => page.parts?.close()), ...timeUp]);
      trial.read.push(name);
    } catch (error) {
      const untried = models.slice(index);
      if (error instanceof RateLimitWait || api.signal?.aborted) {
        const hasAnswered = trial.read.length + trial.problems.length > 0;
        const kind = error instanceof RateLimitWait ? 'rate_limited' : 'stalled';
        const problem = {
          kind,
          reason: `${provider.title} gave nothing in time.`,
          action: 'Try again.',
        } as const;
        return { ...trial, untried, problems: hasAnswered ? trial.problems : [problem] };
      }
      if (!(error instanceof ProviderError)) throw error;
      const { problem } = error;
      if (problem.kind === 'not_ready') return { ...trial, untried };
      if (problem.kind !== 'rejected')
        return { ...trial, untried, problems: [{ ...problem, model: undefined }] };
      if (!model.isOptional) trial.problems.push({ ...problem, model: name });
    }
  }
  return trial;
}
