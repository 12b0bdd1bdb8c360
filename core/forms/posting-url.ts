/**
 * Adds tracking parameters to a posting's URL. The URL's own parameters may be what identifies the job,
 * so they win a clash and stay exactly as written.
 */
export function withQueryParams(postingUrl: string, params: Readonly<Record<string, string>> = {}): string {
  const url = new URL(postingUrl);
  const added = new URLSearchParams(Object.entries(params).filter(([name]) => !url.searchParams.has(name)));
  if (added.size > 0) url.search = [url.search, added.toString()].filter(Boolean).join('&');
  return url.href;
}
