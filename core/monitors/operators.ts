import { RE2JS } from 're2js';
import { normalizeSpace } from '../changes/equality.js';
import { keyText } from '../changes/keys.js';
import { canonicalNumber, ExactNumber, isJsonObject, type Json } from '../json.js';
import type { Column } from './column.js';
import { DAY_MS, type Span } from '../values/dates.js';
import { readNumber } from '../values/numbers.js';

/** Caps the time that a regular expression can spend on one value. */
const MAX_MATCHED_LENGTH = 100_000;

type Scalar = string | number | boolean;
export type Operand = Scalar | Scalar[];

/** Whether a field passes. It has several values, or none, where its path leads through an array. */
type FieldTest = (values: Json[], column: Column) => boolean;

interface Operator {
  /** What the condition's `value` must be. */
  takes: 'nothing' | 'text' | 'list' | 'number' | 'days' | 'date' | 'pattern';
  compile: (operand: Operand, now: number) => FieldTest;
}

/** The strings, numbers and booleans in a value, at any depth. */
export function leavesOf(value: Json): Json[] {
  if (Array.isArray(value)) return value.flatMap(leavesOf);
  if (isJsonObject(value)) return Object.values(value).flatMap(leavesOf);
  return value === null ? [] : [value];
}

export function isEmpty(value: Json): boolean {
  return leavesOf(value).every((leaf) => typeof leaf === 'string' && normalizeSpace(leaf) === '');
}

type LeafTest = (leaf: Json, column: Column) => boolean;

function onAnyLeaf(takes: Operator['takes'], compile: (operand: Operand, now: number) => LeafTest): Operator {
  return {
    takes,
    compile(operand, now) {
      const test = compile(operand, now);
      return (values, column) => leavesOf(values).some((leaf) => test(leaf, column));
    },
  };
}

function not({ takes, compile }: Operator): Operator {
  return {
    takes,
    compile(operand, now) {
      const test = compile(operand, now);
      return (values, column) => !test(values, column);
    },
  };
}

const folded = (value: Json) => keyText(value).normalize().toLowerCase();

const textual = (holds: (text: string, part: string) => boolean) =>
  onAnyLeaf('text', (operand) => {
    const part = folded(operand);
    return (leaf) => holds(folded(leaf), part);
  });

const numeric = (holds: (value: number, limit: number) => boolean) =>
  onAnyLeaf('number', (operand) => (leaf, column) => {
    // Text that is no number becomes NaN, which fails every comparison.
    return holds(Number(column.number(leaf)), Number(column.number(operand)));
  });

const inEveryReading = (readings: Span[], holds: (date: Span) => boolean) =>
  readings.length > 0 && readings.every(holds);

const chronological = (holds: (date: Span, limit: Span) => boolean) =>
  onAnyLeaf(
    'date',
    (operand) => (leaf, column) =>
      inEveryReading(column.dates(leaf), (date) =>
        inEveryReading(column.dates(operand), (limit) => holds(date, limit)),
      ),
  );

/** Two texts compare as text, so `007` is not `7`. If either side is a number, they compare as numbers. */
function isSame(leaf: Json, operand: Json, column: Column): boolean {
  if (keyText(leaf) === keyText(operand)) return true;
  if (![leaf, operand].some((side) => typeof side === 'number' || side instanceof ExactNumber)) return false;
  const [a, b] = [column.number(leaf), column.number(operand)];
  return a !== undefined && b !== undefined && canonicalNumber(a) === canonicalNumber(b);
}

const contains = textual((text, part) => text.includes(part));
const equals = onAnyLeaf('text', (operand) => (leaf, column) => isSame(leaf, operand, column));
const oneOf = onAnyLeaf('list', (operand) => {
  const options = typeof operand === 'string' ? operand.split(',') : [operand].flat();
  return (leaf, column) => options.some((option) => isSame(leaf, option, column));
});
const empty: Operator = { takes: 'nothing', compile: () => isEmpty };
const absent: Operator = {
  takes: 'nothing',
  compile: () => (values) => values.every((value) => value === null),
};

export const OPERATORS = {
  CONTAINS: contains,
  NOT_CONTAINS: not(contains),
  STARTS_WITH: textual((text, part) => text.startsWith(part)),
  ENDS_WITH: textual((text, part) => text.endsWith(part)),
  EQUALS: equals,
  NOT_EQUALS: not(equals),
  IN: oneOf,
  NOT_IN: not(oneOf),
  // RE2 takes time linear in the text, whatever the pattern. A page of long texts can still add up.
  MATCHES_REGEX: onAnyLeaf('pattern', (operand) => {
    const pattern = RE2JS.compile(String(operand));
    return (leaf, column) => column.isOutOfTime() || pattern.test(keyText(leaf).slice(0, MAX_MATCHED_LENGTH));
  }),
  GREATER_THAN: numeric((value, limit) => value > limit),
  GREATER_THAN_OR_EQUAL: numeric((value, limit) => value >= limit),
  LESS_THAN: numeric((value, limit) => value < limit),
  LESS_THAN_OR_EQUAL: numeric((value, limit) => value <= limit),
  BEFORE: chronological((date, limit) => date.end <= limit.start),
  AFTER: chronological((date, limit) => date.start >= limit.end),
  WITHIN_LAST_DAYS: onAnyLeaf('days', (operand, now) => {
    const since = now - Number(readNumber(operand)) * DAY_MS;
    return (leaf, column) =>
      inEveryReading(column.dates(leaf), (date) => date.end > since && date.start <= now);
  }),
  IS_EMPTY: empty,
  IS_NOT_EMPTY: not(empty),
  IS_NULL: absent,
  IS_NOT_NULL: not(absent),
} satisfies Record<string, Operator>;

export type OperatorName = keyof typeof OPERATORS;
export const OPERATOR_NAMES = Object.keys(OPERATORS) as OperatorName[];
