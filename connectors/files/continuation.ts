/** What a page says of the pages after it, in its envelope or its headers. */
import { isJsonObject, type JsonObject } from '../../core/json.js';
import { countOf, flagOf, remarksIn, type Remark } from './envelope.js';

export interface Continuation {
  /** The next page's address, which may be relative. */
  link?: string;
  /** Or a value to send, with the parameter that usually takes it. */
  cursor?: { value: string; parameter: string };
  hasMore?: boolean;
  /** How many records the whole list has. */
  total?: number;
  /** How many pages it has. */
  pageCount?: number;
  /** This page's own number. */
  page?: number;
}

const LINK = /^(odata|hydra|x)?next(page|records)?(url|uri|link|href|path)?$/;
const CURSOR =
  /^x?next(page)?(cursor|token|offset|key|marker|start|number)?$|^(continuation|continuationtoken|endcursor)$/;
/** These may as well name the present page, so they count only beside a flag, or as the child of `next`. */
const BARE_CURSOR = /^(cursor|after|offset|pagetoken|token|page|marker)$/;
const HAS_MORE =
  /^x?(has|is)?(more|next|nextpage|moreresults|morerecords|moreitems|morepages|moredataavailable|truncated|incompleteresults)$/;
const IS_LAST = /^(is)?(last|lastpage|done)$/;
const TOTAL =
  /^(x|xwp|odata|hydra)?(count|total(count|results?|records?|items?|elements|entries|rows|size|hits|found|jobs)?|numfound|nbhits|(record|result|item|row|job)s?(count|total))$/;
const PAGE_COUNT = /^(x|xwp)?(totalpages|pages|pagecount|lastpage|numpages|nbpages|numberofpages)$/;
const PAGE = /^x?(current)?page(number|no|index)?$/;
/** Objects that speak of the list. A count elsewhere is of something else, such as a company's staff. */
const ABOUT_THE_LIST =
  /^(meta|metadata|responsemetadata|paging|pagination|pageinfo|pagedetails|pages?|links?|cursors?|next|nextpage|info|headers?|view|hydraview|total|response|result|data)$/;

const isAddress = (text: string) => /^(https?:|\.{0,2}\/)|\?.*=|\.(json|xml|csv)$/i.test(text);
const textOf = ({ value }: Remark) =>
  typeof value === 'string' || typeof value === 'number' ? String(value).trim() : '';

export function continuationOf(envelope: JsonObject, recordsPath = ''): Continuation {
  const steps = recordsPath
    .toLowerCase()
    .replace(/[^a-z\d.]/g, '')
    .split('.');
  const remarks = remarksIn(envelope).filter(({ within }) =>
    within.every((name) => steps.includes(name) || ABOUT_THE_LIST.test(name)),
  );
  const named = (pattern: RegExp) => remarks.filter(({ name }) => pattern.test(name));
  const highest = (some: Remark[]) =>
    some.flatMap(({ value }) => countOf(value) ?? []).sort((a, b) => b - a)[0];
  // A number under `next` or `last_page` is a page, and no flag.
  const flagsIn = (pattern: RegExp) =>
    named(pattern).flatMap(({ name, value }) =>
      /^x?(next|last)/.test(name) && countOf(value) !== undefined ? [] : (flagOf(value) ?? []),
    );

  const flags = [...flagsIn(HAS_MORE), ...flagsIn(IS_LAST).map((isLast) => !isLast)];
  const deniesMore =
    flagsIn(/^x?(has|is)?(more|next).*/).includes(false) || flagsIn(/^(is)?last(page)?$/).includes(true);
  const hasMore = flags.includes(true) ? true : deniesMore ? false : undefined;
  const inNext = remarks.filter(({ within }) => /^next(page)?$/.test(within.at(-1) ?? ''));
  const link = [...named(LINK), ...inNext].map(textOf).find(isAddress) ?? remarks.flatMap(relatedAsNext)[0];
  const cursor = [
    ...named(CURSOR),
    ...inNext.filter(({ name }) => BARE_CURSOR.test(name)),
    ...named(BARE_CURSOR).filter(
      ({ name, value }) =>
        name !== 'page' && countOf(value) === undefined && (hasMore ?? /^(cursor|offset)$/.test(name)),
    ),
  ].find((remark) => !/^(|0|-1|null|true|false)$/.test(textOf(remark)));
  return {
    ...(hasMore !== false && {
      link,
      cursor: cursor && { value: textOf(cursor), parameter: parameterFor(cursor) },
    }),
    hasMore,
    total: highest([...named(TOTAL), ...named(/^value$/).filter(({ within }) => within.at(-1) === 'total')]),
    pageCount: highest(named(PAGE_COUNT)),
    page: highest(named(PAGE)),
  };
}

/** Atom's `<link rel="next" href="…"/>`, and the same in JSON. */
function relatedAsNext({ name, value }: Remark): string[] {
  if (!/^(atom)?links?$/.test(name)) return [];
  return [value].flat().flatMap((link) => {
    if (!isJsonObject(link) || (link.rel ?? link['@rel'] ?? link.relation) !== 'next') return [];
    const address = link.href ?? link['@href'] ?? link.url ?? link.uri;
    return typeof address === 'string' && address ? [address] : [];
  });
}

/** `next_cursor` goes to `cursor`, and `nextPageToken` to `pageToken`. */
function parameterFor({ field, name, value }: Remark): string {
  if (name === 'endcursor') return 'after';
  if (name === 'nexttoken') return field;
  if (name === 'next') return countOf(value) === undefined ? 'cursor' : 'page';
  return field.replace(/^@?(x-)?next[_-]?(.)/i, (_all, _x, first: string) => first.toLowerCase());
}

/** Why the records read so far are not all, if the page says so. */
export function signOfMore(said: Continuation, read: { records: number; pages: number }): string | undefined {
  if (said.total !== undefined && said.total > read.records)
    return `it has ${said.total} records, of which ${read.records} were read`;
  if (said.pageCount !== undefined && said.pageCount > read.pages && read.records > 0)
    return `it has ${said.pageCount} pages, of which ${read.pages} were read`;
  return said.hasMore || said.link || said.cursor
    ? `it has more than the ${read.records} records that were read`
    : undefined;
}
