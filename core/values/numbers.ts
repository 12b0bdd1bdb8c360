import { normalizeSpace } from '../changes/equality.js';
import { ExactNumber, type Json } from '../json.js';

export type DecimalMark = '.' | ',';

export const CURRENCY_CODES = new Set(Intl.supportedValuesOf('currency'));
const UNIT = /^(?:[A-Z]{0,3}\p{Sc}|%|kr\.?|zł|Kč|Ft|Fr\.|Rs\.?)?$/u;
const AMOUNT = /^([+-]?) ?([^\d+-]*?) ?([+-]?)([.,]?\d(?:[\d.,'’ ]*\d)?)(e[+-]?\d+)? ?([^\d]*)$/i;
const MAX_LENGTH = 80;

// Groups are of three digits, or in India of two before the last three.
const SPELLINGS = {
  '.': /^(\d*|[1-9]\d{0,2}(?:[,'’ ]\d{2,3})*[,'’ ]\d{3})(?:\.(\d+))?$/,
  ',': /^(\d*|[1-9]\d{0,2}(?:[.'’ ]\d{3})+)(?:,(\d+))?$/,
};

const isUnit = (text: string) => UNIT.test(text) || CURRENCY_CODES.has(text);

/** A value's number as plain decimal text, if it spells one with this decimal mark. */
function readWith(value: Json, mark: DecimalMark): string | undefined {
  if (typeof value === 'number' || value instanceof ExactNumber) return String(value);
  if (typeof value !== 'string') return undefined;
  const text = normalizeSpace(value)
    .replace('−', '-')
    .replace(/^\((.*)\)$/, '-$1');
  const match = text.length <= MAX_LENGTH && AMOUNT.exec(text);
  if (!match) return undefined;
  const [, outerSign = '', prefix = '', innerSign = '', digits = '', exponent = '', suffix = ''] = match;
  const [, whole, fraction = '0'] = SPELLINGS[mark].exec(digits) ?? [];
  if (whole === undefined || (outerSign && innerSign) || !isUnit(prefix) || !isUnit(suffix)) return undefined;
  const sign = outerSign + innerSign === '-' ? '-' : '';
  return `${sign}${whole.replace(/\D/g, '') || '0'}.${fraction}${exponent}`;
}

/** `"$1,200.50"` and `"1.200,50 €"` both give `1200.50`. `preferred` settles `1,200` and `1.200`. */
export function readNumber(value: Json, preferred: DecimalMark = '.'): string | undefined {
  return readWith(value, preferred) ?? readWith(value, preferred === '.' ? ',' : '.');
}

/** The decimal mark that a value proves its column to use, if it reads only one way. */
export function decimalMarkOf(value: Json): DecimalMark | undefined {
  const [point, comma] = [readWith(value, '.'), readWith(value, ',')];
  if ((point === undefined) === (comma === undefined)) return undefined;
  return point === undefined ? ',' : '.';
}

/** The same for an amount or a count of hours. Those seldom have three decimals, so a doubtful `1.200` is 1200. */
export function readQuantity(
  text: string,
  mark?: DecimalMark,
): { value: number; isDoubtful: boolean } | undefined {
  const number = readNumber(text, mark);
  if (number === undefined) return undefined;
  if (mark ?? number === readNumber(text, ',')) return { value: Number(number), isDoubtful: false };
  return { value: Number(readNumber(text, text.includes('.') ? ',' : '.')), isDoubtful: true };
}
