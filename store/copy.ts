import { once } from 'node:events';
import { from as copyFrom } from 'pg-copy-streams';
import type { Transaction } from './database.js';

const ESCAPES: Record<string, string> = { '\\': '\\\\', '\t': '\\t', '\n': '\\n', '\r': '\\r' };

function cell(value: string | number | null): string {
  return value === null ? '\\N' : String(value).replace(/[\\\t\n\r]/g, (char) => ESCAPES[char] ?? char);
}

/** Inserts rows with COPY. `target` is a table and its columns, such as `syncline.x (a, b)`. */
export async function copyRows(
  tx: Transaction,
  target: string,
  rows: (string | number | null)[][],
): Promise<void> {
  if (rows.length === 0) return;
  const stream = tx.query(copyFrom(`copy ${target} from stdin`));
  stream.end(rows.map((row) => `${row.map(cell).join('\t')}\n`).join(''));
  await once(stream, 'finish');
}
