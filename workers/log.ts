import { destination, pino, type Logger } from 'pino';
import pretty from 'pino-pretty';
import { codeOf, messageOf } from '../core/errors.js';

/** Drivers attach whole rows and requests to their errors, so only these parts are logged. */
function describeError(error: unknown) {
  return { message: messageOf(error), code: codeOf(error), stack: (error as Error | undefined)?.stack };
}

/** Writes to stderr: readable lines on a terminal, JSON lines elsewhere. */
export function createLog(level: string): Logger {
  const stream = process.stderr.isTTY
    ? pretty({ destination: 2, sync: true, ignore: 'pid,hostname' })
    : destination({ dest: 2, sync: true });
  return pino({ level, serializers: { err: describeError } }, stream);
}
