import type { FastifyReply, FastifyRequest } from 'fastify';
import { AnswersError } from '../../../core/apply/answers.js';
import { ImportRunningError, ImportTimeoutError } from '../../../core/apply/feed.js';
import { DuplicatePostingError } from '../../../core/apply/posting.js';
import { MIB } from '../../../core/apply/settings.js';
import { codeOf } from '../../../core/errors.js';
import { ApiError, sendError } from '../../errors.js';

declare module 'fastify' {
  interface FastifyContextConfig {
    /** What to do about a body over the route's limit. */
    ifTooLarge?: string;
  }
}

const INVALID = 'PLATFORM.INPUT_INVALID';

function withKomboCode(error: Error, { routeOptions: { bodyLimit, config } }: FastifyRequest): Error {
  if (error instanceof DuplicatePostingError)
    return new ApiError(409, 'AI_APPLY.JOB_POSTING_ALREADY_EXISTS', error.message);
  if (error instanceof ImportRunningError)
    return new ApiError(409, 'AI_APPLY.JOB_FEED_IMPORT_ALREADY_RUNNING', error.message);
  if (error instanceof ImportTimeoutError)
    return new ApiError(504, 'AI_APPLY.JOB_FEED_IMPORT_TIMED_OUT', error.message);
  if (codeOf(error) === 'FST_ERR_CTP_BODY_TOO_LARGE' && config.ifTooLarge)
    return new ApiError(413, INVALID, `The request is over ${bodyLimit / MIB} MiB. ${config.ifTooLarge}`);
  return error;
}

/** Adds AI Apply's own error codes, and `problems`, with which a front end can mark each question. */
export function sendApplyError(error: Error, request: FastifyRequest, reply: FastifyReply): void {
  // Closing the connection on a client that is still uploading would hide this answer behind a broken pipe.
  if (codeOf(error) === 'FST_ERR_CTP_BODY_TOO_LARGE') reply.removeHeader('connection');
  if (!(error instanceof AnswersError)) return sendError(withKomboCode(error, request), request, reply);
  const { message, problems } = error;
  void reply
    .code(400)
    .send({ status: 'error', error: { code: INVALID, title: null, message, log_url: null, problems } });
}
