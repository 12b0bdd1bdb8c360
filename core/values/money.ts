import { normalizeSpace } from '../changes/equality.js';
import { CURRENCY_CODES, readQuantity, type DecimalMark } from './numbers.js';

/** One amount has both ends. "Up to" and "from" have one. */
export interface Pay {
  from?: number;
  to?: number;
  currency?: string;
  period?: string;
  /** Nothing tells whether the mark in `1.200` is a decimal one. It was read as thousands. */
  isDoubtful: boolean;
}

/** `$`, `¥` and `kr` stand for several currencies, so they are not here. */
const SYMBOLS = new Map(
  Object.entries({
    EUR: '€ EURO EUROS',
    GBP: '£',
    INR: '₹',
    KRW: '₩',
    ILS: '₪',
    TRY: '₺',
    UAH: '₴',
    PLN: 'ZŁ',
    CZK: 'KČ',
    USD: 'US$',
    CAD: 'CA$',
    AUD: 'A$ AU$',
    NZD: 'NZ$',
    SGD: 'S$',
    HKD: 'HK$',
    MXN: 'MX$',
    BRL: 'R$',
  }).flatMap(([code, symbols]) => symbols.split(' ').map((symbol) => [symbol, code] as const)),
);
const UNIT = /[A-Z]{1,2}\$|\p{Sc}|(?<!\p{L})(?:euros?|\p{L}{3}|zł|kč)(?!\p{L})/giu;
const PERIODS = Object.entries({
  HOUR: ['hour|hr|h|stunde|std|heure', 'hourly|p\\.?h'],
  DAY: ['day|tag|jour', 'daily'],
  TWO_WEEKS: ['fortnight', 'bi-?weekly|fortnightly'],
  WEEK: ['week|wk|woche|semaine', 'weekly|p\\.?w'],
  MONTH: ['month|mo|monat|mois', 'monthly|monatlich|pcm|p\\.?m'],
  YEAR: ['year|yr|annum|jahr|an', 'yearly|annual(?:ly)?|jährlich|p\\.? ?a'],
}).map(([period, [nouns, adverbs]]) => ({
  period,
  pattern: new RegExp(`(?:(?:/ ?|\\b(?:per|an?|pro|im|par|p/) ?)(?:${nouns})|\\b(?:${adverbs}))\\b\\.?`, 'i'),
}));
/** What advertisements add, and that leaves the amounts as they are. */
const ASIDE =
  /(?:\+|\bplus) ?(?:benefits|bonus|commission|equity).*|\b(?:gross|brutto|brut|doe|circa|approx|between|salary)\b[.:]?|\( *\)|[.,]-(?![ \d])/gi;
const RANGE = /(?<=[\dk]) ?(?:[-–—]|to|bis|and|à) ?(?=\d)/i;
const MAX_LENGTH = 120;

/** The ISO code that a code or a symbol stands for. */
export function currencyOf(text: string): string | undefined {
  const upper = text.toUpperCase();
  return CURRENCY_CODES.has(upper) ? upper : SYMBOLS.get(upper);
}

/** Reads pay as people write it: `71000.00 CAD`, `€19 an hour`, `70-85k`. */
export function readPay(written: string, mark?: DecimalMark): Pay | undefined {
  if (written.length > MAX_LENGTH) return undefined;
  const { period, pattern = '' } = PERIODS.find((known) => known.pattern.test(written)) ?? {};
  const units = new Set<string | undefined>();
  const rest = written
    .replace(pattern, '')
    .replace(UNIT, (unit) => {
      const code = currencyOf(unit);
      if (!code && !/\p{Sc}/u.test(unit)) return unit;
      units.add(code);
      return '';
    })
    .replace(ASIDE, '');
  const [currency, other] = [...units].filter(Boolean);
  const [, upTo, atLeast, figures = '', plus] =
    /^(?:(up to|bis zu|bis|max\.?)|(from|ab|von|min\.?))? ?(.*?) ?(\+)?$/i.exec(normalizeSpace(rest)) ?? [];
  const ends = figures.split(RANGE).map((end) => readEnd(end, mark));
  const [low, high = low] = ends;
  if (!low || !high || other || ends.length > 2 || ends.includes(undefined)) return undefined;

  // In 70-85k, but not in 900-1.2k.
  const from =
    high.inThousands && !low.inThousands && low.value * 1000 <= high.value ? low.value * 1000 : low.value;
  if (from > high.value) return undefined;
  const isRange = ends.length > 1;
  return {
    from: upTo && !isRange ? undefined : from,
    to: (atLeast ?? plus) && !isRange ? undefined : high.value,
    currency,
    period,
    isDoubtful: low.isDoubtful && !isRange && units.size === 0,
  };
}

function readEnd(text: string, mark?: DecimalMark) {
  const inThousands = /\d ?k$/i.test(text);
  const quantity = readQuantity(inThousands ? text.slice(0, -1) : text, mark);
  if (!quantity) return undefined;
  return {
    ...quantity,
    inThousands,
    value: inThousands ? Math.round(quantity.value * 1000) : quantity.value,
  };
}
