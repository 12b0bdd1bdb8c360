import { setTimeout as sleep } from 'node:timers/promises';
import { Command } from 'commander';
import { InputError, messageOf } from '../core/errors.js';
import { parseJson, stringifyJson } from '../core/json.js';
import type { SignInMethods } from '../server/routes/sessions.js';
import { findRunningServer, type LocalServer } from '../workers/local/data-dir.js';
import { defaultDataDir } from '../workers/local/user-dirs.js';

export interface ApiOptions {
  url?: string;
  dataDir?: string;
  json?: boolean;
}

type Query = Record<string, string | number | undefined>;

/** For a busy server. A longer Retry-After is reported instead. */
const LONGEST_WAIT_SECONDS = 5;

/** The server answered with an error. */
export class RefusedError extends InputError {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/** A command that talks to a running server. */
export function apiCommand(name: string, description: string): Command {
  return new Command(name)
    .description(description)
    .optionsGroup('Server and output:')
    .option('--url <url>', 'the server (default: SYNCLINE_URL, else the one that `syncline start` runs)')
    .option('--data-dir <dir>', 'find the server and its key in this data directory')
    .option('--json', 'print JSON')
    .optionsGroup('Options:');
}

/** A path whose parts may hold any character. */
export function path(fixed: TemplateStringsArray, ...parts: string[]): string {
  return String.raw(fixed, ...parts.map(encodeURIComponent));
}

export function findLocalServer({ url, dataDir }: ApiOptions): LocalServer | undefined {
  const dirs = dataDir
    ? [dataDir]
    : [defaultDataDir(process.env), defaultDataDir(process.env, { demo: true })];
  return dirs.map(findRunningServer).find((server) => server && (!url || server.url === url));
}

export class Api {
  constructor(
    readonly url: string,
    readonly apiKey: string,
  ) {}

  static find({ url, dataDir }: ApiOptions): Api {
    const { env } = process;
    const named = url ?? (dataDir ? undefined : env.SYNCLINE_URL);
    // A key from a data directory goes to that directory's server only.
    const local = findLocalServer({ url: named, dataDir });
    const serverUrl = named || local?.url;
    if (!serverUrl)
      throw new InputError(
        'No server is running. Start one with `npm start` or `syncline start`, or name one with --url or --data-dir.',
      );
    const apiKey = env.SYNCLINE_API_KEY || local?.env.SYNCLINE_API_KEY;
    if (!apiKey) throw new InputError(`Set SYNCLINE_API_KEY to the key of ${serverUrl}.`);
    return new Api(serverUrl.replace(/\/+$/, ''), apiKey);
  }

  /** A one-time link, or where links are turned off, the address that begins single sign-on. */
  async consoleLink(): Promise<string> {
    // An earlier release has no such route.
    const methods = await this.call<SignInMethods>('GET', '/v1/session/methods').catch(() => undefined);
    if (methods?.sso_only && methods.sso_url) return methods.sso_url;
    return this.url + (await this.call<{ path: string }>('POST', '/v1/session/link')).path;
  }

  /** The `data` of a /v1 answer. */
  async call<T>(method: string, route: string, body?: unknown): Promise<T> {
    return (await this.request<{ data: T }>(method, route, { body })).data;
  }

  /** Every page of a /v1 list. */
  async all<T>(route: string, query: Query = {}): Promise<T[]> {
    const results: T[] = [];
    let cursor: string | undefined;
    do {
      type Page = { data: { results: T[]; next: string | null } };
      const { data } = await this.request<Page>('GET', route, {
        query: { ...query, cursor, page_size: 250 },
      });
      results.push(...data.results);
      cursor = data.next ?? undefined;
    } while (cursor);
    return results;
  }

  async request<T>(
    method: string,
    route: string,
    { query = {}, body }: { query?: Query; body?: unknown },
    triesLeft = 10,
  ): Promise<T> {
    let response: Response;
    let answer: unknown;
    try {
      const url = new URL(this.url + route);
      for (const [name, value] of Object.entries(query))
        if (value !== undefined) url.searchParams.set(name, String(value));
      response = await fetch(url, {
        method,
        headers: {
          authorization: `Bearer ${this.apiKey}`,
          'content-type': Buffer.isBuffer(body) ? 'application/octet-stream' : 'application/json',
        },
        body: Buffer.isBuffer(body)
          ? new Uint8Array(body)
          : body === undefined
            ? undefined
            : stringifyJson(body),
      });
      answer = parseJson(await response.text());
    } catch (error) {
      const cause = messageOf((error as Error).cause ?? error);
      throw new InputError(
        `No Syncline server answers at ${this.url} (${cause}). Check the URL, and that it is running.`,
        { cause: error },
      );
    }
    if (response.ok) return answer as T;
    const { error } = answer as { error?: string | { message: string } };
    const waitSeconds = Number(response.headers.get('retry-after') ?? NaN);
    if (response.status === 429 && waitSeconds <= LONGEST_WAIT_SECONDS && triesLeft > 1) {
      await sleep(waitSeconds * 1000);
      return this.request(method, route, { query, body }, triesLeft - 1);
    }
    throw new RefusedError(
      response.status,
      typeof error === 'object' ? error.message : (error ?? `The server answered HTTP ${response.status}.`),
    );
  }
}
