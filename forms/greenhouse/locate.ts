import type { HttpClient } from '../../connectors/http/client.js';
import { boardInMarkup, embeddedPostId, isShortLink, postAt, type JobPost } from './urls.js';

/** The post behind a URL, and its tracking source. Fetches a short link, or an employer's own page. */
export async function locatePost(
  http: HttpClient,
  posting: string,
  signal?: AbortSignal,
): Promise<(JobPost & { source: string | null }) | undefined> {
  let url = new URL(posting);
  if (isShortLink(url)) {
    const { headers } = await http.send({ url, signal });
    url = new URL(headers.location ?? url, url);
  }
  const source = url.searchParams.get('gh_src');
  const post = postAt(url);
  if (post) return { ...post, source };

  const id = embeddedPostId(url);
  if (!id) return undefined;
  const page = await http.send({ url, redirects: 'any', signal });
  // Falling back on a passing fault would swap the driver, and with it every question's id.
  if (page.status >= 500 || page.status === 429) throw new Error(`HTTP ${page.status}`);
  const board = boardInMarkup(page.body.toString());
  return board ? { board, id, source } : undefined;
}
