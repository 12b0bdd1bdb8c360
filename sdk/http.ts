import { z } from 'zod';
import { fetchPatiently } from './fetch-patiently.js';
import type { AnswerProblem } from '../core/forms/validate.js';

/** The server said no. The message names the cause and the remedy. */
export class SynclineError extends Error {
  override name = 'SynclineError';

  constructor(
    message: string,
    readonly status: number,
    /** Kombo's, such as `ATS.JOB_CLOSED`. */
    readonly code: string | null,
    /** Of a write. With status 504 it goes on, and `writes.get` has its outcome. */
    readonly writeId: string | null,
  ) {
    super(message);
  }
}

/** The SDK's own check found these, and sent nothing. */
export class AnswersRefused extends SynclineError {
  constructor(readonly problems: AnswerProblem[]) {
    super(problems.map(({ message }) => message).join(' '), 400, 'PLATFORM.INPUT_INVALID', null);
  }
}

export interface Answer<Data> {
  data: Data;
  warnings: { message: string }[];
}

export interface Call {
  method: string;
  path: string;
  query?: Record<string, unknown>;
  headers?: Record<string, string | undefined>;
  body?: unknown;
}

const answerSchema = z.union([
  z.object({
    data: z.unknown(),
    status: z.literal('success'),
    warnings: z.array(z.object({ message: z.string() })).default([]),
  }),
  z.object({ error: z.object({ code: z.string().nullable(), message: z.string() }) }),
]);

function queryText(value: unknown): string {
  if (value instanceof Date) return value.toISOString();
  if (Array.isArray(value)) return value.join();
  return typeof value === 'string' ? value : JSON.stringify(value);
}

/** Records are typed by the server's own schemas and not checked again, so a newer server's fields pass. */
export async function call<Data>(
  server: { url: string; apiKey: string; maxRetryWaitMs?: number },
  { method, path, query = {}, headers, body }: Call,
): Promise<Answer<Data>> {
  const url = new URL(`${server.url.replace(/\/+$/, '')}/v1${path}`);
  for (const [name, value] of Object.entries(query))
    if (value != null) url.searchParams.set(name, queryText(value));
  const given = { 'x-api-key': server.apiKey, 'content-type': 'application/json', ...headers };
  const response = await fetchPatiently(
    url,
    {
      method,
      headers: Object.entries(given).filter(([, value]) => value !== undefined),
      body: body === undefined ? undefined : JSON.stringify(body),
      redirect: 'error',
    },
    server.maxRetryWaitMs,
  );
  const answer = answerSchema.safeParse(await response.json().catch(() => undefined)).data;
  if (answer && 'status' in answer) return { data: answer.data as Data, warnings: answer.warnings };
  const {
    code = null,
    message = `${url.origin} answered HTTP ${response.status}, and not as Syncline does. Check the URL.`,
  } = answer?.error ?? {};
  throw new SynclineError(message, response.status, code, response.headers.get('x-write-id'));
}
