import { once } from 'node:events';
import { from as copyFrom } from 'pg-copy-streams';
import type { Transaction } from './database.js';

// COPY's binary format, which spares both sides the escaping of every value.
const HEADER = Buffer.from('PGCOPY\n\xff\r\n\0\0\0\0\0\0\0\0\0', 'latin1');
const NULL_OR_END = -1;

/** Each writes a value, and returns where it ends. */
const WRITERS = {
  text: (to: Buffer, value: string, at: number) => at + to.write(value, at),
  jsonb: (to: Buffer, value: string, at: number) => to.writeUInt8(1, at) + to.write(value, at + 1),
  uuid: (to: Buffer, value: string, at: number) => at + to.write(value.replaceAll('-', ''), at, 'hex'),
  integer: (to: Buffer, value: string, at: number) => to.writeInt32BE(Number(value), at),
  boolean: (to: Buffer, value: string, at: number) => to.writeUInt8(Number(value === 'true'), at),
};

/** Inserts rows with COPY. `columns` gives their types, in the order of the cells; a `json` column is `text`. */
export async function copyRows(
  tx: Transaction,
  table: string,
  columns: Record<string, keyof typeof WRITERS>,
  rows: (string | null)[][],
): Promise<void> {
  if (rows.length === 0) return;
  const writers = Object.values(columns).map((type) => WRITERS[type]);
  // UTF-8 takes at most three bytes for each unit of a string.
  const roomFor = (row: (string | null)[]) => row.reduce((sum, cell) => sum + 8 + 3 * (cell?.length ?? 0), 2);
  const buffer = Buffer.allocUnsafe(rows.reduce((sum, row) => sum + roomFor(row), HEADER.length + 2));
  let at = HEADER.copy(buffer);
  for (const row of rows) {
    at = buffer.writeInt16BE(writers.length, at);
    writers.forEach((write, index) => {
      const cell = row[index] ?? null;
      const end = cell === null ? at + 4 : write(buffer, cell, at + 4);
      buffer.writeInt32BE(cell === null ? NULL_OR_END : end - at - 4, at);
      at = end;
    });
  }
  const stream = tx.query(
    copyFrom(`copy ${table} (${Object.keys(columns).join()}) from stdin (format binary)`),
  );
  stream.end(buffer.subarray(0, buffer.writeInt16BE(NULL_OR_END, at)));
  await once(stream, 'finish');
}
