import { create } from 'jsondiffpatch';
import { createRequire } from 'node:module';
import { diffRecords } from '../core/changes/diff-records.js';
import { snapshots, type Shape, type Snapshots, type TextRow } from './diff-data.js';
import { printFigure, printRatio } from './report.js';
import { medianCpuTimes } from './timing.js';

interface DaffFlags {
  ordered: boolean;
  addPrimaryKey(column: string): void;
}
const daff = createRequire(import.meta.url)('daff') as {
  CompareFlags: new () => DaffFlags;
  diff(before: string[][], after: string[][], flags: DaffFlags): unknown;
};

const ROWS = 100_000;
/** jsondiffpatch fills a table of old rows by new rows, which at full size would not fit in memory. */
const ROWS_FOR_JSONDIFFPATCH = 2_000;

const keyed = ({ before, after }: Snapshots) => diffRecords(before, after, { keyFields: ['id'] });
const keyless = ({ before, after }: Snapshots) => diffRecords(before, after);
const rows = (count: number) => `${count.toLocaleString('en-US')} rows`;

/** daff gets the key, and tables made beforehand. By default it also reports the rows that moved. */
function prepareDaff({ before, after }: Snapshots, { ordered = true } = {}) {
  const toTable = (records: TextRow[]) => [
    Object.keys(records[0] ?? {}),
    ...records.map((row) => Object.values(row)),
  ];
  const [oldTable, newTable] = [toTable(before), toTable(after)];
  const flags = new daff.CompareFlags();
  flags.ordered = ordered;
  flags.addPrimaryKey('id');
  return () => daff.diff(oldTable, newTable, flags);
}

function printTimes(times: Record<string, number>, count: number): void {
  for (const [name, time] of Object.entries(times)) printFigure(`${name}, ${rows(count)}`, time, 'ms');
}

export async function compareWithLibraries(): Promise<void> {
  const full = snapshots(ROWS);
  const large = await medianCpuTimes({
    keyed: () => keyed(full),
    keyless: () => keyless(full),
    daff: prepareDaff(full),
    'daff --unordered': prepareDaff(full, { ordered: false }),
  });
  printTimes(large, ROWS);

  const part = snapshots(ROWS_FOR_JSONDIFFPATCH);
  const differ = create({ objectHash: (row) => (row as TextRow).id });
  const small = await medianCpuTimes(
    { keyed: () => keyed(part), jsondiffpatch: () => differ.diff(part.before, part.after) },
    3,
  );
  printTimes(small, ROWS_FOR_JSONDIFFPATCH);

  printRatio('daff ÷ keyed', large.daff / large.keyed, { atLeast: 5 });
  printRatio('daff --unordered ÷ keyed', large['daff --unordered'] / large.keyed);
  printRatio('jsondiffpatch ÷ keyed', small.jsondiffpatch / small.keyed, { atLeast: 5 });
  printRatio('keyless ÷ keyed', large.keyless / large.keyed, { atMost: 3 });
}

const SCALING_CASES: [string, typeof keyed, Shape][] = [
  ['keyed', keyed, {}],
  ['keyless', keyless, {}],
  ['keyed, every row changes', keyed, { timestamps: true }],
  ['keyless, every row changes', keyless, { timestamps: true }],
  ['keyless, most columns have few values', keyless, { fewValues: 'most' }],
  ['keyless, all columns have few values', keyless, { fewValues: 'all' }],
  ['keyless, all have few values, every row changes', keyless, { fewValues: 'all', timestamps: true }],
];

export async function measureScaling(): Promise<void> {
  for (const [name, diff, shape] of SCALING_CASES) {
    // One small run is too short to time, and would dodge its share of garbage collection.
    const tenths = Array.from({ length: 10 }, (_, seed) => snapshots(ROWS / 10, { ...shape, seed }));
    const full = snapshots(ROWS, shape);
    const times = await medianCpuTimes({ tenths: () => tenths.map(diff), full: () => diff(full) }, 3);
    const tenth = times.tenths / tenths.length;
    printFigure(`${name}, ${rows(ROWS / 10)}`, tenth, 'ms');
    printFigure(`${name}, ${rows(ROWS)}`, times.full, 'ms');
    printRatio('  ten times the rows', times.full / tenth, { atMost: 15 });
  }
}
