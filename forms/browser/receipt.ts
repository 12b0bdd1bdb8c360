/** Reads whether a page says that the application was received, and nothing that takes it back. */
import { sentencesOf, type Sentence } from './phrases.js';
import { LANGUAGES, type Patterns } from './wording/index.js';

export interface ReceiptReading {
  /** The words that say so. */
  says: string;
  /** Those that put it in doubt. Empty if the page goes on in words that are not known. */
  but?: string;
}

/** How many sentences around a receipt are its message, and not the site's menus and small ads. */
const [BEFORE, AFTER] = [6, 12];
/** Bad news follows its thanks at once, and takes more words than a link or a greeting. */
const [NEXT_SENTENCES, LEAST_WORDS] = [2, 5];

const MOST_QUOTED = 6;

type Claim = (language: Patterns) => RegExp[];
const STATED: Claim = ({ application, arrived }) => [application, arrived];
const IMPLIED: Claim = ({ thanks }) => [thanks];

/** False if the sentence has the words, and does not state them as a fact. */
function wordsOf(
  claim: Claim,
  { text, isQuestion }: Sentence,
  language: Patterns,
): string | false | undefined {
  const patterns = claim(language);
  const found = patterns.map((pattern) => pattern.exec(text)).filter((match) => match !== null);
  if (isQuestion || found.length < patterns.length) return undefined;
  const end = Math.max(...found.map(({ index, 0: words }) => index + words.length));
  // With the next word, for "is sent when" and "gesendet wird".
  const stated = text.slice(0, end) + (/^ \w+/.exec(text.slice(end))?.[0] ?? '');
  if (language.hedges.test(stated) || language.denies.test(stated)) return false;
  // What stands between may be the candidate's own words.
  const words = text.slice(Math.min(...found.map(({ index }) => index)), end).split(' ');
  return (words.length > MOST_QUOTED ? [words[0], '…', words.at(-1)] : words).join(' ');
}

function doubtIn(
  { text, isQuestion }: Sentence,
  language: Patterns,
  claim: Claim | undefined,
): string | undefined {
  const { unfinished, voided, refused, offline, reviews, broke, invalid, contradicts, denies, warns } =
    language;
  const patterns = [unfinished, voided];
  if (claim && !isQuestion && !language.smallPrint.test(text)) {
    patterns.push(refused, offline, reviews, broke, invalid, contradicts);
    if (claim === IMPLIED) patterns.push(warns);
    if (claim === IMPLIED || language.handled.test(text)) patterns.push(denies);
  }
  return patterns.map((pattern) => pattern.exec(text)?.[0]).find(Boolean);
}

function isUsual({ text, isQuestion, isList }: Sentence, { nextSteps, smallPrint }: Patterns): boolean {
  return (
    isQuestion ||
    isList ||
    text.split(' ').length < LEAST_WORDS ||
    nextSteps.test(text) ||
    smallPrint.test(text)
  );
}

/** Those of `languages` that the text is most likely in. */
function likeliest(languages: Patterns[], sentences: Sentence[]): Patterns[] {
  const words = sentences.flatMap(({ text }) => text.split(' '));
  const scores = languages.map(({ common }) => words.filter((word) => common.test(word)).length);
  return languages.filter((_, index) => scores[index] === Math.max(...scores));
}

function read(sentences: Sentence[], claim: Claim): ReceiptReading | undefined {
  const readingsOf = (sentence: Sentence) => LANGUAGES.map((language) => wordsOf(claim, sentence, language));
  // Spanish and Portuguese share sentences, and the one that sees a denial is right.
  const isReceipt = (readings: ReturnType<typeof readingsOf>) =>
    readings.some(Boolean) && !readings.includes(false);
  const at = sentences.findIndex((sentence) => isReceipt(readingsOf(sentence)));
  const receipt = sentences[at];
  if (!receipt) return undefined;
  const readings = readingsOf(receipt);
  const says = readings.find((words) => typeof words === 'string') ?? '';
  const near = sentences.slice(Math.max(0, at - BEFORE), at + AFTER + 1);
  const own = likeliest(
    LANGUAGES.filter((_, index) => readings[index]),
    near,
  );

  for (const sentence of sentences) {
    // "No" denies in Spanish and not in Portuguese. But a site's notice may be in another language than its template.
    const guessed = likeliest(LANGUAGES, [sentence]);
    const isOwn = guessed.some((language) => own.includes(language));
    const but = (isOwn ? own : [...own, ...guessed])
      .map((language) => doubtIn(sentence, language, near.includes(sentence) ? claim : undefined))
      .find(Boolean);
    if (but) return { says, but };
  }
  const next = claim === STATED ? [] : sentences.slice(at + 1, at + 1 + NEXT_SENTENCES);
  const isUnderstood = next.every((sentence) => own.some((language) => isUsual(sentence, language)));
  return { says, but: isUnderstood ? undefined : '' };
}

export function readReceipt(lines: readonly string[]): ReceiptReading | undefined {
  const sentences = sentencesOf(lines);
  return read(sentences, STATED) ?? read(sentences, IMPLIED);
}
