const TITLE = /^(mr|mrs|ms|mx|miss|dr|prof|herr|frau|mme)\.?$/i;
const SUFFIX = /^([js]n?r|ii|iii|iv|ph\.?d|m\.?d|mba|cpa|esq)\.?$/i;
/** Words that begin a surname. */
const PARTICLE =
  /^(von|vom|van|zu|zur|ter|ten|op|de|del|della|des|di|da|das|dos|du|la|le|el|al|bin|binti|ibn|st\.)$/i;

export type NameParts = Record<'first_name' | 'last_name', string | null>;

/** The parts of "First Last" or "Last, First", without titles and suffixes. Both are empty where that is doubtful. */
export function splitName(name: string | null | undefined): NameParts {
  const parts = (name ?? '')
    .split(',')
    .map((part) => part.split(/\s+/).filter(Boolean))
    .filter((words, at) => words.length > 0 && (at === 0 || !words.every((word) => SUFFIX.test(word))));
  const [before = [], after, more] = parts;
  if (more) return { first_name: null, last_name: null };
  if (after) return { first_name: bare(after, 1).join(' '), last_name: bare(before, 1).join(' ') };

  const words = bare(before, 2);
  if (words.length < 2) return { first_name: words[0] ?? null, last_name: null };
  if (TITLE.test(words[0] ?? '')) return { first_name: null, last_name: words[1] ?? null };
  const start = words.findIndex((word, at) => at > 0 && PARTICLE.test(word));
  return { first_name: words.slice(0, start).join(' '), last_name: words.slice(start).join(' ') };
}

/** "Ii" and "Frau" are names too, so the last `fewest` words always stay. */
function bare(given: string[], fewest: number): string[] {
  const words = [...given];
  while (words.length > fewest && SUFFIX.test(words.at(-1) ?? '')) words.pop();
  while (words.length > fewest && TITLE.test(words[0] ?? '')) words.shift();
  return words;
}
