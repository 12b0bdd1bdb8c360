import type { Difference } from './changes/difference.js';
import { stringifyJson, type Json } from './json.js';

type Palette = Record<'green' | 'yellow' | 'red' | 'dim', (text: string) => string>;
const PLAIN: Palette = { green: String, yellow: String, red: String, dim: String };

const STYLES = {
  added: { sign: '+', colour: 'green' },
  changed: { sign: '~', colour: 'yellow' },
  removed: { sign: '-', colour: 'red' },
} as const;
const VALUE_WIDTH = 100;
const FIELDS_SHOWN = 8;
const NAMING_FIELD = /^((first|last|full)[ _]?)?name$|^title$/i;

/** Escapes control characters, so that record text cannot move the cursor or recolour the terminal. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

function excerpt(text: string, from = 0): string {
  const end = from + VALUE_WIDTH;
  return printable(`${from > 0 ? '…' : ''}${text.slice(from, end)}${end < text.length ? '…' : ''}`);
}

/** Long values are cut around their first difference, so that the edit stays in view. */
function renderEdit(previousValue: Json, value: Json, paint: Palette): string {
  const [before, after] = [stringifyJson(previousValue), stringifyJson(value)];
  let shared = 0;
  while (shared < before.length && before[shared] === after[shared]) shared++;
  const from = shared < VALUE_WIDTH * 0.7 ? 0 : shared - VALUE_WIDTH * 0.3;
  return `${paint.red(excerpt(before, from))} → ${paint.green(excerpt(after, from))}`;
}

const REASONS = { left_scope: 'No longer shared by employee_filter', erased: 'Erased on request' };

function renderBody({ paths, fields, reason }: Difference, paint: Palette): string[] {
  if (reason) return [paint.dim(REASONS[reason])];
  if (paths)
    return paths.map(
      (change) => `${printable(change.path)}: ${renderEdit(change.previousValue, change.value, paint)}`,
    );
  const filled = fields.filter(({ value }) => value !== null && value !== '');
  const lines = filled
    .slice(0, FIELDS_SHOWN)
    .map(({ key, value }) => `${printable(key)}: ${excerpt(stringifyJson(value))}`);
  if (filled.length > FIELDS_SHOWN) lines.push(`… and ${filled.length - FIELDS_SHOWN} more`);
  return lines.map((line) => paint.dim(line));
}

/** A changed record shows only its edits, and an id alone rarely tells a reader which record it is. */
function renderLabel({ type, fields, recordId }: Difference, paint: Palette): string {
  if (type !== 'changed') return '';
  const texts = fields.flatMap(({ key, value }) =>
    NAMING_FIELD.test(key) && typeof value === 'string' && value.trim() && value !== recordId ? value : [],
  );
  return texts.length > 0 ? `  ${paint.dim(excerpt(texts.slice(0, 2).join(' ')))}` : '';
}

export function describeDifference(difference: Difference, paint = PLAIN): string {
  const { sign, colour } = STYLES[difference.type];
  const heading = paint[colour](printable(`${sign} ${difference.model} ${difference.recordId}`));
  return [
    heading + renderLabel(difference, paint),
    ...renderBody(difference, paint).map((line) => `    ${line}`),
  ].join('\n');
}
