const plain = (text: string) => text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();

/** Whether each word of a search occurs in one of the texts, in any case and with or without accents. */
export function matchesSearch(search: string, texts: readonly (string | null | undefined)[]): boolean {
  const all = plain(texts.join('\n'));
  return plain(search)
    .split(/\s+/)
    .every((word) => all.includes(word));
}

const ROWS_PER_READ = 1000;

/**
 * The first `limit` rows that match. People's names are stored encrypted, so no index can serve this.
 * `read` gives the rows after the one that it is given.
 */
export async function scanFor<Row>(
  limit: number,
  read: (limit: number, after?: Row) => Promise<Row[]>,
  matches: ((row: Row) => boolean) | undefined,
): Promise<Row[]> {
  if (!matches) return read(limit);
  const found: Row[] = [];
  for (let rows = await read(ROWS_PER_READ); ; rows = await read(ROWS_PER_READ, rows.at(-1))) {
    found.push(...rows.filter(matches));
    if (found.length >= limit || rows.length < ROWS_PER_READ) return found.slice(0, limit);
  }
}
