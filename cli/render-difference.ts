import pc from 'picocolors';
import type { ChangeCounts, Difference } from '../core/changes/difference.js';
import { stringifyJson, type Json } from '../core/json.js';

const STYLES = {
  added: { sign: '+', paint: pc.green },
  changed: { sign: '~', paint: pc.yellow },
  removed: { sign: '-', paint: pc.red },
};
const VALUE_WIDTH = 100;
const FIELDS_SHOWN = 8;
const LABEL_FIELDS = 2;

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
function renderEdit(previousValue: Json, value: Json): string {
  const [before, after] = [stringifyJson(previousValue), stringifyJson(value)];
  let shared = 0;
  while (shared < before.length && before[shared] === after[shared]) shared++;
  const from = shared < VALUE_WIDTH * 0.7 ? 0 : shared - VALUE_WIDTH * 0.3;
  return `${pc.red(excerpt(before, from))} → ${pc.green(excerpt(after, from))}`;
}

function renderBody({ paths, fields }: Difference): string[] {
  if (paths)
    return paths.map(
      (change) => `${printable(change.path)}: ${renderEdit(change.previousValue, change.value)}`,
    );
  const filled = fields.filter(({ value }) => value !== null && value !== '');
  const lines = filled
    .slice(0, FIELDS_SHOWN)
    .map(({ key, value }) => `${printable(key)}: ${excerpt(stringifyJson(value))}`);
  if (filled.length > FIELDS_SHOWN) lines.push(`… and ${filled.length - FIELDS_SHOWN} more`);
  return lines.map((line) => pc.dim(line));
}

/** A changed record shows only its edits, and an id alone rarely tells a reader which record it is. */
function renderLabel({ type, fields, recordId }: Difference): string {
  if (type !== 'changed') return '';
  const texts = fields.flatMap(({ value, previousValue }) =>
    previousValue === undefined && typeof value === 'string' && value !== recordId && value.trim()
      ? value
      : [],
  );
  return texts.length > 0 ? `  ${pc.dim(excerpt(texts.slice(0, LABEL_FIELDS).join(', ')))}` : '';
}

export function renderDifference(difference: Difference): string {
  const { sign, paint } = STYLES[difference.type];
  const heading = paint(printable(`${sign} ${difference.model} ${difference.recordId}`));
  return [heading + renderLabel(difference), ...renderBody(difference).map((line) => `    ${line}`)].join(
    '\n',
  );
}

export function renderCounts({ added, changed, removed }: ChangeCounts): string {
  return [pc.green(`${added} added`), pc.yellow(`${changed} changed`), pc.red(`${removed} removed`)].join(
    ', ',
  );
}
