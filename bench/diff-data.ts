export type TextRow = Record<string, string>;

export interface Snapshots {
  before: TextRow[];
  after: TextRow[];
}

export interface Shape {
  /** Every row's `updated_at` moves. */
  timestamps?: boolean;
  /** No column identifies a row: each has 2 to 12 distinct values. */
  fewValues?: boolean;
}

type Pick = (below: number) => number;

function seeded(seed: number): Pick {
  let state = seed;
  return (below) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * below);
  };
}

function employee(id: number, pick: Pick): TextRow {
  return {
    id: `emp-${id}`,
    name: `First${pick(2000)} Last${pick(20000)}`,
    email: `person${id}@example.com`,
    phone: `+1 555 ${1000000 + pick(9000000)}`,
    title: `Title ${pick(300)}`,
    department: `Department ${pick(20)}`,
    city: `City ${pick(200)}`,
    country: `Country ${pick(12)}`,
    status: `Status ${pick(3)}`,
    salary: `${30000 + 100 * pick(1500)}`,
    started_on: `${2000 + pick(25)}-0${1 + pick(9)}-${10 + pick(18)}`,
    updated_at: '2025-01-01T00:00:00Z',
  };
}

const DISTINCT_VALUES = [2, 2, 3, 3, 4, 5, 5, 6, 8, 10, 12];

function surveyAnswer(_id: number, pick: Pick): TextRow {
  const answers = DISTINCT_VALUES.map((count, column) => [`question_${column}`, `Answer ${pick(count)}`]);
  return { ...(Object.fromEntries(answers) as TextRow), updated_at: '2025-01-01T00:00:00Z' };
}

/** Rows of 12 fields. Then 10% have one to three fields edited, 1% are replaced, and all are shuffled. */
export function snapshots(count: number, { timestamps, fewValues }: Shape = {}): Snapshots {
  const pick = seeded(count);
  const makeRow = fewValues ? surveyAnswer : employee;
  const before = Array.from({ length: count }, (_, id) => makeRow(id, pick));
  const editable = Object.keys(before[0]!).filter((field) => field !== 'id' && field !== 'updated_at');

  const after = before.map((old, id) => {
    const fate = pick(100);
    const row = fate === 0 ? makeRow(count + id, pick) : { ...old };
    for (let edits = fate >= 90 ? 1 + pick(3) : 0; edits > 0; edits--) {
      const field = editable[pick(editable.length)]!;
      while (row[field] === old[field]) row[field] = makeRow(2 * count + pick(count), pick)[field]!;
    }
    if (timestamps) row.updated_at = new Date(Date.UTC(2025, 5, 1) + id * 1000).toISOString();
    return row;
  });
  for (let last = count - 1; last > 0; last--) {
    const other = pick(last + 1);
    [after[last], after[other]] = [after[other]!, after[last]!];
  }
  // As when read from two files, the sides share no strings, so none compare equal by address alone.
  const reread = (rows: TextRow[]) => JSON.parse(JSON.stringify(rows)) as TextRow[];
  return { before: reread(before), after: reread(after) };
}
