/** What the drivers that speak to an API share. */
import type { Form, QuestionAnswer } from '../core/forms/model.js';
import { validateAnswers } from '../core/forms/validate.js';
import { problemFromFailure } from '../connectors/engine/responses.js';
import type { HttpClient, HttpRequest, HttpResponse } from '../connectors/http/client.js';
import type { SubmitOptions, SubmitResult } from './driver.js';

/** A refusal if answers that were valid for an earlier form do not fit today's. */
export function changeSince(today: Form, answers: readonly QuestionAnswer[]): SubmitResult | undefined {
  const problems = validateAnswers(today, answers, { maxFileBytes: Infinity }).map(({ message }) => message);
  if (problems.length === 0) return undefined;
  return { status: 'form_changed', reason: `The form has changed: ${problems.join(' ')}` };
}

/** Sends an application once. `judge` reads every answer that is not about load or a server fault. */
export async function postOnce(
  http: HttpClient,
  source: string,
  { json, ...request }: Pick<HttpRequest, 'url' | 'headers' | 'timeoutMs'> & { json: object },
  { beforeIrreversibleStep, signal }: SubmitOptions,
  judge: (response: HttpResponse) => SubmitResult,
): Promise<SubmitResult> {
  if (signal?.aborted) return { status: 'retryable', reason: 'Stopped before anything was sent.' };
  const headers = { ...request.headers, 'content-type': 'application/json' };
  const body = JSON.stringify(json);
  await beforeIrreversibleStep();

  let response: HttpResponse;
  try {
    response = await http.send({ ...request, method: 'POST', headers, body, signal });
  } catch (error) {
    const { kind, reason } = problemFromFailure(source, error);
    return { status: kind === 'unreachable' || kind === 'setup' ? 'retryable' : 'unknown', reason };
  }
  const reason = `${source} answered HTTP ${response.status}.`;
  if (response.status === 429) return { status: 'retryable', reason };
  // A gateway may give up on a request that the server behind it goes on to save.
  return response.status >= 500 ? { status: 'unknown', reason } : judge(response);
}
