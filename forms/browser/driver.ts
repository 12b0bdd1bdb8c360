/** Any web form, in one shared Chromium with a fresh profile for each call. */
import { MINUTE, SECOND } from '../../core/duration.js';
import type { OutboundGuard } from '../../connectors/http/guard.js';
import type { Outcome } from '../../core/sends/lifecycle.js';
import type { FormDriver, FormDrivers } from '../driver.js';
import { withoutAnswers } from '../../core/forms/scrub.js';
import { launchChromium } from './chromium.js';
import { firstLineOf } from './locate.js';
import { parseForm } from './parse.js';
import { submitForm } from './submit.js';
import { Visit } from './visit.js';

export interface BrowserSettings {
  /** Chromium's executable. Default: the first on `PATH`. */
  chromiumPath?: string;
  /** How long a page that has gone quiet may take to show its form or next step. Default: 3 s. */
  patienceMs?: number;
  /** How long a site may take to confirm an application. Default: 45 s. */
  confirmationMs?: number;
  /** The limit of one `parse` or `submit`. Default: 4 minutes. */
  timeLimitMs?: number;
}

export function createBrowserDriver(
  guard: OutboundGuard,
  settings: BrowserSettings,
): FormDriver & Pick<FormDrivers, 'close'> {
  const {
    chromiumPath,
    patienceMs = 3 * SECOND,
    confirmationMs = 45 * SECOND,
    timeLimitMs = 4 * MINUTE,
  } = settings;
  let running: ReturnType<typeof launchChromium> | undefined;

  /** After a failed start or a crash, the next call starts Chromium again. */
  function chromium(): ReturnType<typeof launchChromium> {
    if (running) return running;
    const started = (running = launchChromium(chromiumPath));
    const forget = (): void => void (running === started && (running = undefined));
    started.then(({ browser }) => browser.once('disconnected', forget), forget);
    return started;
  }

  /** Ending the visit is what stops `work`, at the time limit or on an abort. */
  async function visiting<T>(
    signal: AbortSignal | undefined,
    work: (visit: Visit) => Promise<T>,
  ): Promise<T> {
    const visit = await Visit.begin((await chromium()).browser, guard, patienceMs);
    const stop = (): void => void visit.end();
    const timer = setTimeout(stop, timeLimitMs);
    signal?.addEventListener('abort', stop);
    if (signal?.aborted) stop();
    try {
      return await work(visit);
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener('abort', stop);
      await visit.end();
    }
  }

  const describe = (visit: Visit, error: unknown): string =>
    visit.isClosed
      ? 'The attempt was stopped, or ran out of time.'
      : `The page failed: ${firstLineOf(error)}`;

  return {
    parse: (url, { signal, button } = {}) =>
      visiting(signal, async (visit) => {
        try {
          const result = await parseForm(visit, url, button);
          visit.assertOpen();
          return result;
        } catch (error) {
          signal?.throwIfAborted();
          return { status: 'retryable', reason: describe(visit, error) };
        }
      }),

    submit: (submission, { beforeIrreversibleStep, signal }) =>
      visiting(signal, async (visit): Promise<Outcome> => {
        let intent: Promise<void> | undefined;
        // For when the page can no longer be photographed.
        let filledIn: Buffer | undefined;
        async function beforePress(): Promise<void> {
          filledIn = await visit.screenshot();
          visit.assertOpen();
          await (intent ??= beforeIrreversibleStep());
        }

        let result: Outcome;
        try {
          result = await submitForm(visit, { submission, confirmationMs, beforePress });
          if (result.status !== 'submitted') visit.assertOpen();
        } catch (error) {
          // If recording the intent is what failed, this passes its error on.
          await intent;
          const reason = withoutAnswers(describe(visit, error), submission.answers);
          result = { status: intent ? 'unknown' : 'retryable', reason };
        }
        if (result.status === 'submitted') return { ...result, screenshot: await visit.screenshot() };
        return { ...result, screenshot: (await visit.screenshot()) ?? filledIn };
      }),

    async close() {
      const started = await running?.catch(() => undefined);
      await started?.close();
    },
  };
}
