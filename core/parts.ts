/** What one part may hold, in rows and in characters of JSON. Handling so much does not hold up the event loop. */
export const PART = { count: 1000, size: 512 * 2 ** 10 };

/** Rows that are too many to hold at once. They can be read any number of times, until they are closed. */
export interface Parts<Row = unknown> {
  count: number;
  /** As JSON. */
  size: number;
  last?: Row;
  read(): AsyncIterable<Row[]>;
  close(): Promise<void>;
}

/** With `parts`, `rows` are only the first. */
export interface Rows {
  rows: unknown[];
  parts?: Parts;
}

export const partsOf = ({ rows, parts }: Rows): AsyncIterable<unknown[]> | Iterable<unknown[]> =>
  parts?.read() ?? [rows];

export const countOf = ({ rows, parts }: Rows) => parts?.count ?? rows.length;

/** Runs `work`, and then lets go of the rows. */
export async function closing<T>({ parts }: Pick<Rows, 'parts'>, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } finally {
    await parts?.close();
  }
}
