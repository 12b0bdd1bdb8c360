/** The pages of jobs that a list page, its further pages and the site's sitemaps name. */
import { Challenge, type Visit } from '../visit.js';
import { openPage, type WebPage } from './open-page.js';
import { webUrl, type Link } from './read-markup.js';
import { robotsOf } from './robots.js';

const LIMITS = { jobPages: 1000, listPages: 50, sitemaps: 20, otherLinks: 30 };

const JOB_WORD =
  /(?<![a-z])(jobs?|careers?|vacanc(y|ies)|positions?|openings?|opportunit(y|ies)|postings?|roles|stellen\w*|karriere|emplois?|offres?|carrieres?|vacatures?|empleos?|ofertas?|lavoro|vagas?|praca)(?![a-z])/i;
const FILE = /\.(pdf|docx?|xlsx?|pptx?|zip|jpe?g|png|gif|svg|webp|mp4|css|js|json|xml|rss|ics)$/i;
const PAGE_NUMBER = /[?&](page|paged|p|pg|seite|offset|start|startrow)=\d+|\/(page|seite)\/\d+\/?/i;
const TRACKING = /^(utm_\w+|gclid|fbclid|phpsessid|sid)$/i;
const NO_OPENINGS =
  /\b(no|(do not|don.t) (currently )?have any) (current |open |job ){0,2}(positions|roles|jobs|openings|vacancies)\b|\bkeine offenen (stellen|positionen)\b/i;

export interface JobPages {
  links: Link[];
  /** The first page, and those that continue it. */
  listPages: WebPage[];
  /** The site says in so many words that it has no jobs. */
  saysNone: boolean;
  doubt?: string;
  /** How many were read. */
  sitemaps: number;
}

/** An address without what differs from visit to visit. */
function canonical(address: string): string {
  const url = new URL(address);
  url.hash = '';
  url.pathname = url.pathname.replace(/;jsessionid=[^/]*/i, '');
  for (const name of [...url.searchParams.keys()]) if (TRACKING.test(name)) url.searchParams.delete(name);
  return url.href;
}

/** Equal for the spellings of one page's address. */
export const pageKey = (address: string) =>
  canonical(address).replace(/^https?:\/\/(www\.)?|\/(?=\?|$)/g, '');

const pathOf = (address: string) => new URL(address).pathname.replace(/\/$/, '');
export const isJobWord = (text: string) => JOB_WORD.exec(text)?.[0] === text;
export const saysNoJobs = ({ items, text }: WebPage) => items?.length === 0 || NO_OPENINGS.test(text);
const isJobLike = (address: string) => JOB_WORD.test(pathOf(address));

function isOfSite(address: string, page: WebPage): boolean {
  const site = new URL(page.url).host.replace(/^www\./, '');
  return `.${new URL(address).host}`.endsWith(`.${site}`) && !FILE.test(pathOf(address));
}

const isBelow = (address: string, page: WebPage) =>
  pathOf(page.url) !== '' && pathOf(address).startsWith(`${pathOf(page.url)}/`);

export async function findJobPages(visit: Visit, first: WebPage, sitemapsBefore = 0): Promise<JobPages> {
  const isHtml = first.kind === 'html';
  const list = isHtml ? await readListPages(visit, first) : { pages: [] };
  const sitemaps = await readSitemaps(visit, first, sitemapsBefore);
  const ofList = new Set([first, ...list.pages].map(({ url }) => pageKey(url)));
  const isCandidate = ({ url }: Link) => isOfSite(url, first) && !ofList.has(pageKey(url));

  const onPages = list.pages.flatMap(({ links }) => links).filter(isCandidate);
  const items = list.pages
    .flatMap(({ items = [], url }) => items.flatMap((item) => webUrl(item, url) ?? []))
    .map((url) => ({ url, label: '' }));
  const likely = [
    ...items.filter(isCandidate),
    ...onPages.filter(({ url }) => isBelow(url, first) || isJobLike(url)),
    ...sitemaps.links.filter(isCandidate),
  ];
  const saysNone = isHtml ? saysNoJobs(first) : first.kind === 'sitemap' && first.links.length === 0;
  const links = distinct(likely.length > 0 || saysNone ? likely : onPages.slice(0, LIMITS.otherLinks));
  const tooMany = `The site names ${links.length} pages, of which ${LIMITS.jobPages} are read.`;
  return {
    links: links.slice(0, LIMITS.jobPages),
    listPages: list.pages,
    saysNone,
    doubt: list.doubt ?? sitemaps.doubt ?? (links.length > LIMITS.jobPages ? tooMany : undefined),
    sitemaps: sitemaps.count,
  };
}

/** A page that is named twice has the labels of both. Ages, as in "3 days ago", would make each day an edit. */
function distinct(links: Link[]): Link[] {
  const byPage = new Map<string, Link>();
  for (const link of links) {
    const { url = canonical(link.url), label = '' } = byPage.get(pageKey(link.url)) ?? {};
    const ageless = link.label.replace(
      /\b(\d+\+?|an?) \w+ ago\b|\bvor \d+ \w+|\b(today|yesterday|heute|gestern)\b/gi,
      '',
    );
    byPage.set(pageKey(link.url), { url, label: `${label} ${ageless}`.trim().slice(0, 300) });
  }
  return [...byPage.values()];
}

async function readListPages(visit: Visit, first: WebPage): Promise<{ pages: WebPage[]; doubt?: string }> {
  const listOf = (url: string) =>
    pathOf(url.replace(PAGE_NUMBER, (number) => (number.startsWith('/') ? '' : number)));
  const continues = ({ url, isNext }: Link) =>
    isOfSite(url, first) && (isNext === true || (PAGE_NUMBER.test(url) && listOf(url) === listOf(first.url)));
  const pages = [first];
  const seen = new Set([pageKey(first.url)]);
  for (const page of pages)
    for (const { url } of page.links.filter(continues)) {
      if (seen.size === seen.add(pageKey(url)).size) continue;
      if (pages.length === LIMITS.listPages)
        return { pages, doubt: `The list has more than the ${LIMITS.listPages} pages that are read.` };
      const next = await openPage(visit, url, { isLinked: true });
      if (next.state === 'closed')
        return { pages, doubt: 'A further page of the list is closed to Syncline.' };
      pages.push(next);
    }
  return { pages };
}

async function readSitemaps(
  visit: Visit,
  first: WebPage,
  countBefore: number,
): Promise<{ links: Link[]; count: number; doubt?: string }> {
  const queue = first.kind === 'html' ? await sitemapsOf(visit, first) : [first.url];
  // On a host of many employers, as in /acme/jobs, the sitemap also has the others' jobs.
  const [section = ''] = pathOf(first.url)
    .replace(/^\/[a-z]{2}(-[a-z]{2})?(?=\/|$)/i, '')
    .split('/')
    .slice(1);
  const ownsSite = first.kind !== 'html' || section === '' || JOB_WORD.test(section);
  const links: Link[] = [];
  const roots = new Set(queue);
  const unread: string[] = [];
  let count = 0;
  for (const url of queue) {
    if (count === LIMITS.sitemaps)
      return { links, count, doubt: `The site has more than the ${LIMITS.sitemaps} sitemaps that are read.` };
    const sitemap = url === first.url ? first : await openSitemap(visit, url);
    if (sitemap?.kind === 'sitemap index') {
      const named = sitemap.links.map(({ url }) => url);
      const parts = named.some(isJobLike) ? named.filter(isJobLike) : named;
      queue.push(...parts.filter((part) => !queue.includes(part)).slice(0, LIMITS.sitemaps + 1));
    } else if (sitemap?.kind === 'sitemap') {
      const jobs = sitemap.links.filter(({ url }) => isBelow(url, first) || (ownsSite && isJobLike(url)));
      const isAllJobs =
        sitemap === first || (ownsSite && (isJobLike(url) || JOB_WORD.test(new URL(url).host)));
      for (const link of jobs.length === 0 && isAllJobs ? sitemap.links : jobs) links.push(link);
    } else {
      unread.push(url);
      continue;
    }
    count++;
  }
  // Many sites have no sitemap, or name one that is long gone. One that was there last time gets one more chance.
  const missed = unread.find((url) => count < countBefore || !roots.has(url));
  return { links, count, doubt: missed && `The sitemap ${missed} could not be read.` };
}

function openSitemap(visit: Visit, url: string): Promise<WebPage | undefined> {
  return openPage(visit, url, { isLinked: true }).catch((error: unknown) => {
    // This address is only a custom, and servers refuse what they lack with all kinds of pages.
    if (error instanceof Challenge && url.endsWith('/sitemap.xml')) return undefined;
    throw error;
  });
}

async function sitemapsOf(visit: Visit, page: WebPage): Promise<string[]> {
  const url = new URL(page.url);
  const named = (await robotsOf(visit, url)).sitemaps.flatMap((sitemap) => webUrl(sitemap, page.url) ?? []);
  return named.length > 0 ? named.slice(0, LIMITS.sitemaps + 1) : [`${url.origin}/sitemap.xml`];
}
