/** Reads forms from Greenhouse's Job Board API, and applies through it where the employer's key is known. */
import { z } from 'zod';
import { problemFromFailure, tryJson } from '../../connectors/engine/responses.js';
import type { HttpClient, HttpResponse } from '../../connectors/http/client.js';
import { changeSince, postOnce } from '../api-calls.js';
import type { FormDriver, Submission, SubmitResult } from '../driver.js';
import { withoutAnswers } from '../../core/forms/scrub.js';
import { applicationOf } from '../../connectors/providers/greenhouse/board/application.js';
import { formOf } from '../../connectors/providers/greenhouse/board/form.js';
import {
  educationPageSchema,
  historyOf,
  type EducationList,
  type Offered,
} from '../../connectors/providers/greenhouse/board/history.js';
import { InputError } from '../../core/errors.js';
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
const PAGE_SIZE = 100;
const MOST_PAGES = 20;
const recipeSchema = z.object({ board: z.string(), id: z.string(), source: z.string().nullable() });

const unreachable = (error: unknown): Unavailable => ({
  status: 'retryable',
  reason: problemFromFailure('Greenhouse', error).reason,
});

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
  async function endpointOf({
    board,
    id,
  }: JobPost): Promise<{ boardUrl: string; url: string; apiKey?: string }> {
    const { baseUrl = API, apiKey } = (await findBoard?.(board)) ?? {};
    const boardUrl = `${baseUrl.replace(/\/+$/, '')}/boards/${board}`;
    return { boardUrl, url: `${boardUrl}/jobs/${id}`, apiKey };
  }

  async function readList(
    boardUrl: string,
    list: EducationList,
    query: Record<string, string>,
    signal?: AbortSignal,
  ) {
    const { status, body } = await http.send({
      url: `${boardUrl}/education/${list}?${new URLSearchParams(query)}`,
      signal,
    });
    const page = status === 200 ? tryJson(body, educationPageSchema) : undefined;
    if (!page) throw new Error(`HTTP ${status} for its list of ${list}`);
    return page;
  }

  /** Schools are thousands, and so are asked for as text. */
  async function fetchOffered(boardUrl: string, signal?: AbortSignal): Promise<Offered> {
    const offered: Offered = {};
    for (const list of ['degrees', 'disciplines'] as const) {
      const names: string[] = (offered[list] = []);
      for (let page = 1; names.length === (page - 1) * PAGE_SIZE && page <= MOST_PAGES; page++)
        names.push(
          ...(await readList(boardUrl, list, { page: String(page) }, signal)).map(({ text }) => text),
        );
    }
    return offered;
  }

  async function fetchPost(url: string, signal?: AbortSignal): Promise<Post | Unavailable> {
    try {
      const { status, body } = await http.send({ url: `${url}?questions=true`, signal });
      if (status === 404) return { status: 'offline', reason: 'Greenhouse no longer has this job post.' };
      const post = status === 200 ? tryJson(body, postSchema) : undefined;
      return post ?? { status: 'retryable', reason: `Greenhouse answered HTTP ${status} and no form.` };
    } catch (error) {
      return unreachable(error);
    }
  }

  return {
    async parse(url, { signal, button } = {}) {
      const located = await locatePost(http, url, signal).catch((error: unknown): Unavailable => {
        return { status: 'retryable', reason: problemFromFailure('The posting', error).reason };
      });
      signal?.throwIfAborted();
      if (!located) return fallback.parse(url, { signal, button });
      if ('status' in located) return located;
      const endpoint = await endpointOf(located);
      const post = await fetchPost(endpoint.url, signal);
      signal?.throwIfAborted();
      if ('status' in post) return post;
      const offered = post.education ? await fetchOffered(endpoint.boardUrl, signal).catch(unreachable) : {};
      if ('status' in offered) return offered;
      return { status: 'parsed', driver: 'greenhouse', form: formOf(post, offered), recipe: { ...located } };
    },

    async submit(submission, options) {
      const recipe = recipeSchema.parse(submission.recipe);
      const { boardUrl, url, apiKey } = await endpointOf(recipe);
      if (!apiKey) return browser.submit(forHostedPage(submission), options);

      // The API accepts an application that lacks required answers, so check against today's form.
      const post = await fetchPost(url, options.signal);
      if ('status' in post) return post;
      const changed = changeSince(formOf(post), submission.answers);
      if (changed) return changed;
      const source = new URL(submission.url).searchParams.get('gh_src') ?? recipe.source ?? undefined;
      const headers = { authorization: `Basic ${Buffer.from(`${apiKey}:`).toString('base64')}` };
      let json: object;
      try {
        const history = await historyOf(submission.answers, (list, term) =>
          readList(boardUrl, list, { term }, options.signal),
        );
        json = { ...applicationOf(post, submission.answers, source), ...history };
      } catch (error) {
        if (!(error instanceof InputError)) return unreachable(error);
        return { status: 'rejected', reason: withoutAnswers(error.message, submission.answers) };
      }
      return postOnce(http, 'Greenhouse', { url, headers, json }, options, (reply) =>
        judge(reply, submission),
      );
    },
  };
}
