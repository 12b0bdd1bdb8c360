import type { FastifyReply } from 'fastify';
import type { Applied } from '../../../core/unified/new-application.js';
import type { ServerDependencies } from '../../dependencies.js';
import { ApiError } from '../../errors.js';
import { errorFor } from '../../provider-access.js';
import { WRITE_WAIT_MS } from '../writes.js';

/** A write's result, or its failure in Kombo's words. Null if an operator has closed it as done, which leaves no result. */
export async function awaitOutcome(
  { client, vault }: ServerDependencies,
  reply: FastifyReply,
  id: string,
  { repeatsFindIt }: { repeatsFindIt: boolean },
): Promise<Applied | null> {
  void reply.header('x-write-id', id);
  const { status, result, error } = await client.writes.wait(
    vault,
    id,
    WRITE_WAIT_MS,
    reply.request.visit.signal,
  );
  if (status === 'FAILED' && error) throw errorFor(error);
  if (status === 'SUCCEEDED') return result as Applied | null;
  const state =
    status === 'PENDING'
      ? 'It is stored, and Syncline goes on sending it.'
      : `${error?.reason} ${error?.action}`;
  const remedy = repeatsFindIt
    ? `Repeat this request, or GET /v1/writes/${id}, for the outcome.`
    : `GET /v1/writes/${id} for the outcome. A repeat of this request would be another write.`;
  throw new ApiError(504, 'PLATFORM.TASK_TIMED_OUT', `${state} ${remedy}`);
}
