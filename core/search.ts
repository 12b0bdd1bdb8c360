/** Letters that Unicode does not take apart, as they are typed without them. */
const PLAIN_LETTERS: Record<string, string> = {
  ø: 'o',
  æ: 'ae',
  œ: 'oe',
  ß: 'ss',
  ł: 'l',
  đ: 'd',
  ð: 'd',
  þ: 'th',
  ı: 'i',
};

const plain = (text: string) =>
  text
    .toLowerCase()
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/[øæœßłđðþı]/g, (letter) => PLAIN_LETTERS[letter] ?? '')
    .replace(/’/g, "'");

/** As in "Koehler" and "Soerensen". */
const spelledOut = (text: string) =>
  text
    .toLowerCase()
    .normalize()
    .replace(/[äöüø]/g, '$&e')
    .replace(/å/g, 'aa');

/** The words of a search, also of one pasted as `Köhler, Anja` or `"Anja Köhler" <ak@example.com>`. */
const wordsIn = (search: string): string[] =>
  search.replace(/\bmailto:/gi, '').match(/[^\s,;<>()"“”„]+/g) ?? [];

/** Whether each word of a search occurs in one of the texts, in any case and with or without accents. */
export function matchesSearch(search: string, texts: readonly (string | null | undefined)[]): boolean {
  const joined = texts.join('\n');
  const spellings = plain(`${joined}\n${spelledOut(joined)}`);
  // As in "OBrien".
  const all = `${spellings}\n${spellings.replace(/[ '-]/g, '')}`;
  return wordsIn(search).every((word) => all.includes(plain(word)) || all.includes(plain(spelledOut(word))));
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
