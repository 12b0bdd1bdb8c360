import { parseExactly } from './json.js';

export type Method = 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';
export type Query = Record<string, string | number | null | undefined>;

export class RequestError extends Error {
  constructor(
    /** 0 when no answer came. */
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/** Escapes what is put into a path: path`/v1/integrations/${id}`. */
export function path(parts: TemplateStringsArray, ...values: string[]): string {
  return String.raw(parts, ...values.map(encodeURIComponent));
}

/** Leaves out empty values. */
export function withQuery(url: string, query: Query): string {
  const given = Object.entries(query).flatMap(([name, value]) => (value ? [[name, String(value)]] : []));
  return given.length > 0 ? `${url}?${new URLSearchParams(given).toString()}` : url;
}

interface Envelope<T> {
  data: T;
  warnings?: { message: string }[];
  error?: { message: string };
}

export const isConnectPage = location.pathname.startsWith('/link/');

/** Where an edit got no answer. If it was saved, repeating it is a conflict with oneself. */
const unanswered = new Set<string>();

/** The `data` of the API's answer. */
export async function request<T>(...call: Parameters<typeof requestWithWarnings>): Promise<T> {
  return (await requestWithWarnings<T>(...call)).data;
}

export async function requestWithWarnings<T>(
  method: Method,
  url: string,
  body?: unknown,
  signal?: AbortSignal,
): Promise<{ data: T; warnings: string[] }> {
  const doubt =
    method === 'GET' ? '' : ' This may have been done all the same, so look before you repeat it.';
  const response = await fetch(url, {
    method,
    signal,
    headers: {
      'x-syncline-console': '1',
      'content-type': body instanceof Blob ? 'application/octet-stream' : 'application/json',
    },
    body: body instanceof Blob ? body : JSON.stringify(body),
  }).catch(() => {
    if (method === 'PATCH') unanswered.add(url);
    throw new RequestError(0, `Syncline does not answer. Check that it is running.${doubt}`);
  });
  const { ok, status } = response;
  if (!response.headers.get('content-type')?.includes('json'))
    throw new RequestError(
      status,
      `Something in front of Syncline answered with HTTP ${status}. Check the proxy.${status >= 500 ? doubt : ''}`,
    );
  const { data, warnings = [], error } = parseExactly(await response.text()) as Envelope<T>;
  if (method === 'PATCH' && unanswered.delete(url) && status === 409)
    throw new RequestError(status, `${error?.message} Your own save that got no answer may be the cause.`);
  if (!ok) throw new RequestError(status, error?.message ?? `Syncline answered with HTTP ${status}.`);
  return { data, warnings: warnings.map(({ message }) => message) };
}
