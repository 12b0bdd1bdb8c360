export type TextRow = Record<string, string>;

export interface Snapshots {
  before: TextRow[];
  after: TextRow[];
}

export interface Shape {
  /** Every row's `updated_at` moves. */
  timestamps?: boolean;
  /** Columns of 2 to 12 distinct values: all but a name and a city, or all, so that none tells rows apart. */
  fewValues?: 'most' | 'all';
  seed?: number;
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

function anonymousSurvey(_id: number, pick: Pick): TextRow {
  const answers = DISTINCT_VALUES.map(
    (count, column) => [`question_${column}`, `Answer ${pick(count)}`] as const,
  );
  return { ...Object.fromEntries(answers), updated_at: '2025-01-01T00:00:00Z' };
}

function signedSurvey(id: number, pick: Pick): TextRow {
  const { question_9, question_10, ...answers } = anonymousSurvey(id, pick);
  return { name: `First${pick(2000)} Last${pick(20000)}`, city: `City ${pick(200)}`, ...answers };
}

const SURVEYS = { most: signedSurvey, all: anonymousSurvey };

/** Rows of 12 fields. Then 10% have one to three fields edited, 1% are replaced, and all are shuffled. */
export function snapshots(count: number, { timestamps, fewValues, seed = 0 }: Shape = {}): Snapshots {
  const pick = seeded(count + seed);
  const makeRow = fewValues ? SURVEYS[fewValues] : employee;
  const before = Array.from({ length: count }, (_, id) => makeRow(id, pick));

  function edit(row: TextRow): TextRow {
    const other = makeRow(2 * count + pick(count), pick);
    const fields = Object.entries(other).filter(([field, value]) => field !== 'id' && value !== row[field]);
    return { ...row, ...Object.fromEntries(shuffled(fields, pick).slice(0, 1 + pick(3))) };
  }

  const after = before.map((old, id) => {
    const fate = pick(100);
    let row = old;
    if (fate < 10) row = edit(old);
    if (fate === 10) row = makeRow(count + id, pick);
    return timestamps
      ? { ...row, updated_at: new Date(Date.UTC(2025, 5, 1) + id * 1000).toISOString() }
      : row;
  });
  return { before: reread(before), after: reread(shuffled(after, pick)) };
}

function shuffled<T>(items: T[], pick: Pick): T[] {
  const ranked = items.map((item) => ({ item, rank: pick(2 ** 32) }));
  return ranked.sort((a, b) => a.rank - b.rank).map(({ item }) => item);
}

/** As when read from two files, the sides share no long strings, so those never compare equal by address. */
function reread(rows: TextRow[]): TextRow[] {
  return JSON.parse(JSON.stringify(rows)) as TextRow[];
}
