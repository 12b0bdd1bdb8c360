import { once } from 'node:events';
import { from as copyFrom } from 'pg-copy-streams';
import { DAY } from '../core/duration.js';
import type { Transaction } from './database.js';

// COPY's binary format, which spares both sides the escaping of every value.
const HEADER = Buffer.from('PGCOPY\n\xff\r\n\0\0\0\0\0\0\0\0\0', 'latin1');
const NULL_OR_END = -1;
const POSTGRES_EPOCH = Date.UTC(2000, 0);

type Value = Buffer | string;

const put = (to: Buffer, value: Value, at: number) =>
  at + (typeof value === 'string' ? to.write(value, at) : value.copy(to, at));

/** Each writes a value, and returns where it ends. */
const WRITERS = {
  text: put,
  jsonb: (to, value, at) => put(to, value, to.writeUInt8(1, at)),
  uuid: (to, value, at) => at + to.write(String(value).replaceAll('-', ''), at, 'hex'),
  integer: (to, value, at) => to.writeInt32BE(Number(value), at),
  timestamptz: (to, value, at) =>
    to.writeBigInt64BE(BigInt(Date.parse(String(value)) - POSTGRES_EPOCH) * 1000n, at),
  date: (to, value, at) => to.writeInt32BE((Date.parse(String(value)) - POSTGRES_EPOCH) / DAY, at),
  boolean: (to, value, at) => to.writeUInt8(Number(value === 'true'), at),
} satisfies Record<string, typeof put>;

/** UTF-8 takes at most three bytes for each unit of a string. */
const roomFor = (cell: Value | null) =>
  8 + (typeof cell === 'string' ? 3 * cell.length : (cell?.length ?? 0));

/** Inserts rows with COPY. `columns` gives their types, in the order of the cells; a `json` column is `text`. */
export async function copyRows(
  tx: Transaction,
  table: string,
  columns: Record<string, keyof typeof WRITERS>,
  rows: (Value | null)[][],
): Promise<void> {
  if (rows.length === 0) return;
  const writers = Object.values(columns).map((type) => WRITERS[type]);
  const rowRoom = (row: (Value | null)[]) => row.reduce((sum, cell) => sum + roomFor(cell), 2);
  const buffer = Buffer.allocUnsafe(rows.reduce((sum, row) => sum + rowRoom(row), HEADER.length + 2));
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
