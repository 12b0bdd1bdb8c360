import type { IncomingHttpHeaders } from 'node:http';

export interface SandboxRequest {
  method: string;
  /** As sent, with any prefix such as `/v1`. */
  path: string;
  /** The last value of each key. */
  query: Record<string, string>;
  parameters: URLSearchParams;
  headers: IncomingHttpHeaders;
  body: string;
  /** Unset while the request is held, and if its connection was dropped. */
  status?: number;
  reply?: Reply;
}

export interface Reply {
  status: number;
  headers?: Record<string, string>;
  /** A string is sent as it is; anything else as JSON. */
  body?: unknown;
}

export type Handler = (request: SandboxRequest) => Reply | Promise<Reply>;

export function bodyBytes({ body = '' }: Reply): Buffer {
  return Buffer.from(typeof body === 'string' ? body : JSON.stringify(body));
}
