/** Hands postings and applications to Kombo's hosted AI Apply, which works through both in the background. */
import { z } from 'zod';
import { ProviderError } from '../../connectors/engine/errors.js';
import { tryJson } from '../../connectors/engine/responses.js';
import type { HttpClient, HttpResponse } from '../../connectors/http/client.js';
import type { Outcome } from '../../core/sends/lifecycle.js';
import { changeSince, postOnce } from '../api-calls.js';
import type { FormDrivers, Submission, SubmitResult } from '../driver.js';
import { withoutAnswers } from '../../core/forms/scrub.js';
import { KomboApi, type KomboAccount } from './api.js';

export type { KomboAccount };

const recipeSchema = z.object({ postingId: z.string(), url: z.string() });
const acceptedSchema = z.object({ data: z.object({ id: z.string(), status: z.string() }) });
const refusedSchema = z.object({ error: z.object({ message: z.string() }) });

const NOT_APPLYABLE = {
  PENDING: { status: 'retryable', reason: 'Kombo is still parsing the posting.' },
  ARCHIVED: { status: 'offline', reason: 'Kombo has archived the posting.' },
  UNAVAILABLE: { status: 'no_form', reason: 'Kombo could not read a form from the posting.' },
} as const;

function outcomeOf({ id, status }: { id: string; status: string }): Outcome {
  if (status === 'SUBMITTED')
    return { status: 'submitted', evidence: `Kombo reports application ${id} as submitted.` };
  if (status === 'FAILED' || status === 'DUPLICATE') {
    return { status: 'rejected', reason: `Kombo reports application ${id} as ${status}.` };
  }
  return { status: 'pending', receipt: id };
}

function judge({ status, body }: HttpResponse, { answers }: Submission): SubmitResult {
  const accepted = tryJson(body, acceptedSchema);
  if (accepted) return outcomeOf(accepted.data);
  if (status < 400)
    return { status: 'unknown', reason: `Kombo answered HTTP ${status}, but no application.` };
  const said = tryJson(body, refusedSchema)?.error.message ?? `HTTP ${status}`;
  return { status: 'rejected', reason: `Kombo refused the application (${withoutAnswers(said, answers)}).` };
}

function asRetryable(error: unknown): { status: 'retryable'; reason: string } {
  if (error instanceof ProviderError) return { status: 'retryable', reason: error.message };
  throw error;
}

export function createKomboDriver(http: HttpClient, account: KomboAccount): Omit<FormDrivers, 'close'> {
  return {
    async parse(url, { signal } = {}) {
      const api = new KomboApi(http, account, signal);
      try {
        const { id, availability } = await api.ensurePosting(url);
        if (availability !== 'APPLYABLE') return NOT_APPLYABLE[availability];
        const { application_form: form } = await api.inquire(id);
        return { status: 'parsed', driver: 'kombo', form, recipe: { postingId: id, url } };
      } catch (error) {
        signal?.throwIfAborted();
        return asRetryable(error);
      }
    },

    async submit(submission, options) {
      const api = new KomboApi(http, account, options.signal);
      const recipe = recipeSchema.parse(submission.recipe);
      let inquiry;
      try {
        const { availability = 'ARCHIVED' } = (await api.posting(recipe.postingId)) ?? {};
        if (availability === 'UNAVAILABLE') return { ...NOT_APPLYABLE.UNAVAILABLE, status: 'rejected' };
        if (availability !== 'APPLYABLE') return NOT_APPLYABLE[availability];
        inquiry = await api.inquire(recipe.postingId);
      } catch (error) {
        return asRetryable(error);
      }
      const changed = changeSince(inquiry.application_form, submission.answers);
      if (changed) return changed;

      const own = new URL(recipe.url).searchParams;
      const json = {
        submission_token: inquiry.submission_token,
        candidate_email: submission.candidateEmail,
        screening_question_answers: submission.answers,
        query_params: Object.fromEntries(
          [...new URL(submission.url).searchParams].filter(([name]) => !own.has(name)),
        ),
      };
      const request = { url: `${api.url}/apply`, headers: api.headers, json };
      return postOnce(http, 'Kombo', request, options, (reply) => judge(reply, submission));
    },

    async check(receipt, { signal } = {}) {
      try {
        const application = await new KomboApi(http, account, signal).application(receipt);
        return application
          ? outcomeOf(application)
          : { status: 'unknown', reason: `Kombo has no application ${receipt}.` };
      } catch (error) {
        if (error instanceof ProviderError) return { status: 'pending', receipt };
        throw error;
      }
    },
  };
}
