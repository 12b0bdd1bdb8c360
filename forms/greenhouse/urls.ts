import { boardTokenIn } from '../../connectors/providers/greenhouse/board/provider.js';

export interface JobPost {
  board: string;
  id: string;
}

const SHORT_LINK_HOST = 'grnh.se';
const BOARD_HOST = /^(job-)?boards(\.\w+)?\.greenhouse\.io$/;
const digits = (text: string | null | undefined): string | undefined => text?.match(/^\d+$/)?.[0];

/** The post that a hosted or embedded URL names in full. */
export function postAt(url: URL): JobPost | undefined {
  if (!BOARD_HOST.test(url.hostname)) return undefined;
  const board = boardTokenIn(url.href);
  const id =
    digits(/^\/[^/]+\/jobs\/([^/]+)/.exec(url.pathname)?.[1]) ??
    digits(url.searchParams.get('token')) ??
    embeddedPostId(url);
  return board && id ? { board, id } : undefined;
}

/** On an employer's own page, which names the board only in its markup. */
export function embeddedPostId(url: URL): string | undefined {
  return digits(url.searchParams.get('gh_jid'));
}

export function boardInMarkup(html: string): string | undefined {
  const embed = /greenhouse\.io\/embed\/job_(?:board|app)[^"'\s<>]*?[?&;]for=([\w-]+)/;
  const api = /boards-api\.greenhouse\.io\/v1\/boards\/([\w-]+)/;
  return (embed.exec(html) ?? api.exec(html))?.[1];
}

export function isShortLink(url: URL): boolean {
  return url.hostname === SHORT_LINK_HOST;
}

export function isGreenhouseUrl(text: string): boolean {
  const url = URL.parse(text);
  return url !== null && (isShortLink(url) || (postAt(url) ?? embeddedPostId(url)) !== undefined);
}
