/** The rules for rows without keys, written plainly and sharing no code with the matcher. For flat rows. */

const tidy = (value) => (typeof value === 'string' ? value.replace(/\s+/g, ' ').trim() : value);
const isText = (value) => typeof value === 'string' && value !== '';
const compare = (a, b) => Number(a > b) - Number(a < b);

export function contentOf(record) {
  const fields = Object.keys(record).filter((field) => record[field] !== null);
  return `{${fields.sort().map((field) => `"${field}":${JSON.stringify(tidy(record[field]))}`)}}`;
}

function prepare(record) {
  const texts = Object.entries(record).map(([field, value]) => [field, tidy(value)]);
  return {
    content: contentOf(record),
    texts: new Map(texts.filter(([, value]) => isText(value))),
    isPaired: false,
  };
}

function score(old, current) {
  const shared = [...old.texts].filter(([field]) => current.texts.has(field));
  const equal = shared.filter(([field, text]) => current.texts.get(field) === text).length;
  return { old, current, equal, ratio: equal / shared.length };
}

/** The content of each changed pair, and of each added and removed row, sorted. */
export function matchAllPairs(oldRecords, newRecords) {
  const before = oldRecords.map(prepare);
  const after = newRecords.map(prepare);
  const free = (rows) => rows.filter(({ isPaired }) => !isPaired);

  for (const old of before) {
    const twin = free(after).find(({ content }) => content === old.content);
    if (twin) old.isPaired = twin.isPaired = true;
  }

  const candidates = free(before)
    .flatMap((old) => free(after).map((current) => score(old, current)))
    .filter(({ ratio }) => ratio > 0.5)
    .sort(
      (a, b) =>
        b.ratio - a.ratio ||
        b.equal - a.equal ||
        compare(a.old.content, b.old.content) ||
        compare(a.current.content, b.current.content),
    );
  const changed = [];
  for (const { old, current } of candidates) {
    if (old.isPaired || current.isPaired) continue;
    old.isPaired = current.isPaired = true;
    changed.push(`${old.content} ${current.content}`);
  }

  const contents = (rows) => free(rows).map(({ content }) => content);
  return { changed: changed.sort(), added: contents(after).sort(), removed: contents(before).sort() };
}
