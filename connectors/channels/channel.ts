import type { Readable } from 'node:stream';
import { SECOND } from '../../core/duration.js';
import type { SendResult } from '../../core/endpoints/attempts.js';
import type { SynclineEvent } from '../../core/events.js';
import type { Environment } from '../engine/provider.js';
import { explainFailure } from '../http/certificates.js';
import type { HttpClient } from '../http/client.js';
import { retryAfterMs } from '../http/headers.js';
import type { KomboSource } from '../providers/kombo/outbound.js';

export const SEND_TIMEOUT_MS = 15 * SECOND;

export interface ChannelContext {
  http: HttpClient;
  environment: Environment;
  signal?: AbortSignal;
}

export interface Message {
  event: SynclineEvent;
  /** For Kombo's format: the integration that the event is about. */
  source?: KomboSource;
}

/** These blame the request's body. Any other 4xx blames the address, the credentials or the pace. */
const ABOUT_THE_BODY = [400, 406, 409, 412, 413, 415, 422];

function outcomeOf(status: number): SendResult['outcome'] {
  if (status >= 200 && status < 300) return 'delivered';
  if (status === 410) return 'gone';
  if (status === 500) return 'crashed';
  return ABOUT_THE_BODY.includes(status) ? 'rejected' : 'unavailable';
}

const ANSWER_LENGTH = 300;

/** The first piece of a body, if it comes within a second. */
function startOf(body: Readable): Promise<string> {
  return new Promise((resolve) => {
    setTimeout(resolve, SECOND, '').unref();
    body.once('data', (piece: Buffer) => resolve(piece.toString())).once('close', () => resolve(''));
  });
}

/** Matches a secret with any of its signs escaped as in JSON, a URL or HTML. */
function spellingsOf(secret: string): RegExp {
  const escapes = String.raw`\\u[\da-f]{4}|%[\da-f]{2}|&#?\w{2,6};`;
  const spelled = (sign: string) =>
    `(?:${escapes}|\\\\?\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')})`;
  return new RegExp(secret.replace(/\W/g, spelled), 'gi');
}

/** A receiver may echo the request, and keys that only read can see its answer. */
function withoutSecrets(answer: string, { url, secrets = [] }: { url: string; secrets?: string[] }): string {
  const { pathname, search, searchParams, password } = new URL(url);
  const hidden = [...secrets, search, ...searchParams.values(), password, pathname.slice(1)];
  return hidden
    .filter(({ length }) => length >= 4)
    .sort((a, b) => b.length - a.length)
    .reduce((text, secret) => text.replace(spellingsOf(secret), '…'), answer);
}

/** Only the status counts, so a receiver cannot hold us up with its body. */
export async function postJson(
  { http, signal }: ChannelContext,
  {
    secrets,
    ...request
  }: { url: string; body: string; headers?: Record<string, string>; secrets?: string[] },
): Promise<SendResult> {
  try {
    const { status, headers, body } = await http.stream({
      ...request,
      method: 'POST',
      headers: { ...request.headers, 'content-type': 'application/json' },
      timeoutMs: SEND_TIMEOUT_MS,
      signal,
    });
    // Read to its end, which frees the connection for the next event; the timeout still applies.
    body.on('error', () => {}).resume();
    const outcome = outcomeOf(status);
    const said = outcome === 'delivered' ? '' : withoutSecrets(await startOf(body), { ...request, secrets });
    const answer = said.trim().slice(0, ANSWER_LENGTH) || undefined;
    const advice = status >= 300 && status < 400 ? ' Redirects are not followed: give the final URL.' : '';
    const error = outcome === 'delivered' ? null : `The receiver answered HTTP ${status}.${advice}`;
    return { outcome, status, error, answer, retryAfterMs: retryAfterMs(headers) };
  } catch (error) {
    signal?.throwIfAborted();
    return {
      outcome: 'unavailable',
      status: null,
      error: `No answer from the receiver: ${explainFailure(error)}`,
    };
  }
}
