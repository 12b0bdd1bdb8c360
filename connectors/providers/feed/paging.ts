import { hash } from 'node:crypto';
import { valueAt } from '../../../core/changes/field-paths.js';
import { keyText } from '../../../core/changes/keys.js';
import { stringifyJson, type JsonObject } from '../../../core/json.js';
import { ProviderError } from '../../engine/errors.js';
import { nextLink } from '../../engine/paging.js';
import { continuationOf, signOfMore, type Continuation } from '../../files/continuation.js';
import type { ParsedFile } from '../../files/parse-apart.js';
import type { HttpResponse } from '../../http/client.js';
import { urlOf, type Paging, type Settings } from './settings.js';

/** A page to read, and what was read before it. It is the engine's cursor, so its size must not grow. */
export interface Position {
  url: string;
  records: number;
  pages: number;
  recordsPath?: string;
  /** The lowest total that a page has stated. It moves while a list is edited. */
  total?: number;
  /** Whether the page before promised this one. If not, "not found" is the list's end. */
  isPromised?: boolean;
  /** Of the page before: its first and last record, and whether it was shorter than others. */
  edges?: string[];
  wasShort?: boolean;
  /** This is page 1 after a page without a number. It repeats that one, unless the source counts from 0. */
  mayRepeat?: boolean;
}

export interface Turn {
  /** The page only came again, so its records do not count. */
  isRepeat?: boolean;
  next?: Position;
}

const parameterOf = ({ param, type }: Paging) => param ?? type;
const isCounted = (paging?: Paging): paging is Paging => paging?.type === 'offset' || paging?.type === 'page';
const digestOf = (record: JsonObject) => hash('sha256', stringifyJson(record)).slice(0, 16);

function withParameter(url: string, name: string, value: string | number): string {
  const next = new URL(url);
  next.searchParams.set(name, String(value));
  return next.href;
}

export function firstPosition(settings: Settings): Position {
  const { paging } = settings;
  const url = urlOf(settings);
  const hasStart = isCounted(paging) && paging.start !== undefined;
  return {
    url: hasStart ? withParameter(url, parameterOf(paging), paging.start ?? 0) : url,
    records: 0,
    pages: 0,
  };
}

/** Where to go after a page. Throws if the feed has more, and there is no way there. */
export function turnPage(settings: Settings, at: Position, file: ParsedFile, response: HttpResponse): Turn {
  const { paging } = settings;
  if (paging?.type === 'none') return {};
  const { count = file.records.length, last = file.records.at(-1) } = file.parts ?? {};
  const said = saidBy(file, response, paging);
  // Some sources count only for their first page, and say 0 on the others.
  if (count + at.records > 0)
    [said.total, said.pageCount] = [said.total || undefined, said.pageCount || undefined];
  if (at.mayRepeat && file.records.some((record) => at.edges?.includes(digestOf(record))) && paging)
    return {
      isRepeat: true,
      next: { ...at, url: withParameter(at.url, parameterOf(paging), 2), mayRepeat: false },
    };

  const edges = [...file.records.slice(0, 1), ...(last ? [last] : [])].map(digestOf);
  const isRepeat = edges.length > 0 && edges.join() === at.edges?.join();
  // Past the end, some sources give their last page again.
  if (isRepeat && isCounted(paging) && (at.wasShort || at.records === at.total)) return { isRepeat: true };
  if (isRepeat && edges[0] !== edges[1]) throw stuck();

  const read = { records: at.records + count, pages: at.pages + 1 };
  const total = Math.min(at.total ?? Infinity, said.total ?? Infinity);
  const next = isCounted(paging)
    ? countOn(paging, at, said, count)
    : declaredBy(said, settings, at, response);
  if (next?.url === at.url && count > 0) throw stuck();
  if (next && next.url !== at.url) {
    const wasShort = count * at.pages < at.records;
    const isPromised = signOfMore(said, read) !== undefined;
    const memory = { edges, wasShort, isPromised, recordsPath: file.recordsPath ?? at.recordsPath };
    return {
      next: { ...read, ...memory, total: total < Infinity ? total : undefined, ...next },
    };
  }
  const sign = signOfMore(
    { hasMore: said.hasMore, pageCount: said.pageCount, total: total < Infinity ? total : undefined },
    read,
  );
  if (sign) throw incomplete(sign, at.pages > 0);
  return {};
}

function saidBy(
  { envelope = {}, recordsPath }: ParsedFile,
  { headers }: HttpResponse,
  paging?: Paging,
): Continuation {
  const counts = Object.entries(headers).flatMap(([name, value]) =>
    value && /^(x-)?(wp-)?(total|next|has-more|page-count)/.test(name) ? [[name, value] as const] : [],
  );
  const range = /^(?!bytes)\S* ?\d+-\d+\/(\d+)$/.exec(headers['content-range'] ?? '')?.[1];
  const said = continuationOf(
    { ...envelope, headers: { ...Object.fromEntries(counts), 'x-total-items': range ?? null } },
    recordsPath,
  );
  const link = nextLink(headers.link) ?? said.link;
  if (paging?.type !== 'cursor') return { ...said, link };
  const value = paging.cursor_path ? keyText(valueAt(envelope, paging.cursor_path)) : said.cursor?.value;
  const hasNext = value && said.hasMore !== false;
  return {
    ...said,
    link: undefined,
    hasMore: said.hasMore ?? (link ? true : undefined),
    cursor: hasNext ? { value, parameter: parameterOf(paging) } : undefined,
  };
}

type Step = Pick<Position, 'url' | 'mayRepeat'>;

function declaredBy(
  { link, cursor }: Continuation,
  settings: Settings,
  at: Position,
  response: HttpResponse,
): Step | undefined {
  if (link === undefined) return cursor && { url: withParameter(at.url, cursor.parameter, cursor.value) };
  const target = URL.parse(link, response.url ?? at.url);
  if (!target) throw incomplete('it has a next page, but gives no valid address for it', false);
  // Behind a proxy, a source often writes http for https. Any other origin is refused when it is asked for.
  const isOwn = [settings.url ?? at.url, at.url].some((url) => new URL(url).host === target.host);
  return { url: isOwn ? new URL(at.url).origin + target.pathname + target.search : target.href };
}

/** A short page is no end, since sources cap the size that was asked for. Nor is a total that may be one page's. */
function countOn(paging: Paging, at: Position, said: Continuation, count: number): Step | undefined {
  const { hasMore, total = 0, pageCount = Infinity } = said;
  const isAllRead = (total > count && at.records + count >= total) || at.pages + 1 >= pageCount;
  if (count === 0 || !(hasMore ?? !isAllRead)) return undefined;
  const parameter = parameterOf(paging);
  const asked = new URL(at.url).searchParams.get(parameter);
  if (paging.type === 'offset') return { url: withParameter(at.url, parameter, Number(asked) + count) };
  const page = asked === null ? said.page : Number(asked);
  return { url: withParameter(at.url, parameter, (page ?? 0) + 1), mayRepeat: page === undefined };
}

function incomplete(sign: string, wasPaged: boolean): ProviderError {
  return new ProviderError({
    kind: wasPaged ? 'bad_paging' : 'rejected',
    reason: `The feed says that ${sign}.`,
    action:
      'Nothing was removed. Set settings.paging to "offset" or "page", with `param` if the source names it otherwise. If the list is whole as it is, set it to "none".',
  });
}

function stuck(): ProviderError {
  return new ProviderError({
    kind: 'bad_paging',
    reason: 'The feed gave the same page again when it was asked for the next.',
    action:
      'Nothing was removed. Set settings.paging to its `type` and the `param` that it takes, such as {"type": "cursor", "param": "after"}.',
  });
}
