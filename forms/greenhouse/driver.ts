/** Reads forms from Greenhouse's Job Board API, and applies through it where the employer's key is known. */
import { z } from 'zod';
import { problemFromFailure, tryJson } from '../../connectors/engine/responses.js';
import type { HttpClient, HttpResponse } from '../../connectors/http/client.js';
import { changeSince, postOnce } from '../api-calls.js';
import type { FormDriver, Submission, SubmitResult } from '../driver.js';
import { withoutAnswers } from '../../core/forms/scrub.js';
import { applicationOf } from '../../connectors/providers/greenhouse/board/application.js';
import { formOf } from '../../connectors/providers/greenhouse/board/form.js';
import { forHostedPage } from './hosted-page.js';
import { locatePost } from './locate.js';
import { postSchema, replySchema, type Post } from '../../connectors/providers/greenhouse/board/post.js';
import type { JobPost } from './urls.js';

/** What is configured for a board. `baseUrl` includes `/v1`. */
export type FindBoard = (boardToken: string) => Promise<{ apiKey?: string; baseUrl?: string } | undefined>;

interface Dependencies {
  http: HttpClient;
  findBoard?: FindBoard;
  browser: FormDriver;
  /** Takes a URL that turns out to name no public post. */
  fallback: FormDriver;
}

type Unavailable = { status: 'offline' | 'retryable'; reason: string };

const API = 'https://boards-api.greenhouse.io/v1';
const recipeSchema = z.object({ board: z.string(), id: z.string(), source: z.string().nullable() });

function judge({ status, body }: HttpResponse, { answers }: Submission): SubmitResult {
  const reply = tryJson(body, replySchema);
  if (status === 401 || status === 403) {
    return {
      status: 'rejected',
      reason: "Greenhouse refused the Job Board API key. Update the board's api_key.",
    };
  }
  if (status === 404) return { status: 'offline', reason: 'Greenhouse no longer has this job post.' };
  // Refusals come with HTTP 200 too.
  if (reply?.error || status >= 400) {
    const said = [reply?.error, reply?.reason].filter((part) => typeof part === 'string').join(': ');
    const reason = `Greenhouse refused the application (${withoutAnswers(said, answers) || `HTTP ${status}`}).`;
    return { status: 'rejected', reason };
  }
  return status < 300 && reply?.success
    ? { status: 'submitted', evidence: 'The Job Board API answered that it saved the candidate.' }
    : { status: 'unknown', reason: `Greenhouse answered HTTP ${status}, with neither a yes nor a no.` };
}

export function createGreenhouseDriver({ http, findBoard, browser, fallback }: Dependencies): FormDriver {
  async function endpointOf({ board, id }: JobPost): Promise<{ url: string; apiKey?: string }> {
    const { baseUrl = API, apiKey } = (await findBoard?.(board)) ?? {};
    return { url: `${baseUrl.replace(/\/+$/, '')}/boards/${board}/jobs/${id}`, apiKey };
  }

  async function fetchPost(url: string, signal?: AbortSignal): Promise<Post | Unavailable> {
    try {
      const { status, body } = await http.send({ url: `${url}?questions=true`, signal });
      if (status === 404) return { status: 'offline', reason: 'Greenhouse no longer has this job post.' };
      const post = status === 200 ? tryJson(body, postSchema) : undefined;
      return post ?? { status: 'retryable', reason: `Greenhouse answered HTTP ${status} and no form.` };
    } catch (error) {
      return { status: 'retryable', reason: problemFromFailure('Greenhouse', error).reason };
    }
  }

  return {
    async parse(url, { signal } = {}) {
      const located = await locatePost(http, url, signal).catch((error: unknown): Unavailable => {
        return { status: 'retryable', reason: problemFromFailure('The posting', error).reason };
      });
      signal?.throwIfAborted();
      if (!located) return fallback.parse(url, { signal });
      if ('status' in located) return located;
      const post = await fetchPost((await endpointOf(located)).url, signal);
      signal?.throwIfAborted();
      if ('status' in post) return post;
      return { status: 'parsed', driver: 'greenhouse', form: formOf(post), recipe: { ...located } };
    },

    async submit(submission, options) {
      const recipe = recipeSchema.parse(submission.recipe);
      const { url, apiKey } = await endpointOf(recipe);
      if (!apiKey) return browser.submit(forHostedPage(submission), options);

      // The API accepts an application that lacks required answers, so check against today's form.
      const post = await fetchPost(url, options.signal);
      if ('status' in post) return post;
      const changed = changeSince(formOf(post), submission.answers);
      if (changed) return changed;
      const source = new URL(submission.url).searchParams.get('gh_src') ?? recipe.source ?? undefined;
      const headers = { authorization: `Basic ${Buffer.from(`${apiKey}:`).toString('base64')}` };
      const json = applicationOf(post, submission.answers, source);
      return postOnce(http, 'Greenhouse', { url, headers, json }, options, (reply) =>
        judge(reply, submission),
      );
    },
  };
}
