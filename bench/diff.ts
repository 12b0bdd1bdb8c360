import { create } from 'jsondiffpatch';
import { createRequire } from 'node:module';
import { diffRecords } from '../core/changes/diff-records.js';
import { snapshots, type Shape, type Snapshots, type TextRow } from './diff-data.js';
import { printFigure, printRatio } from './report.js';
import { medianCpuTimes } from './timing.js';

interface Daff {
  CompareFlags: new () => {
    ordered: boolean;
    unchanged_context: number;
    addPrimaryKey(column: string): void;
  };
  diff(before: string[][], after: string[][], flags: unknown): unknown;
}
const daff = createRequire(import.meta.url)('daff') as Daff;

const ROWS = 100_000;
/** jsondiffpatch fills a table of old rows by new rows, which at full size would not fit in memory. */
const ROWS_FOR_JSONDIFFPATCH = 5_000;

const keyed =
  ({ before, after }: Snapshots) =>
  () =>
    diffRecords(before, after, { keyFields: ['id'] });
const keyless =
  ({ before, after }: Snapshots) =>
  () =>
    diffRecords(before, after);
const rows = (count: number) => `${count.toLocaleString('en-US')} rows`;

/** daff gets its best case: tables made beforehand, the key, and no moves or context rows to report. */
function withDaff({ before, after }: Snapshots) {
  const toTable = (records: TextRow[]) => [
    Object.keys(records[0]!),
    ...records.map((row) => Object.values(row)),
  ];
  const [oldTable, newTable] = [toTable(before), toTable(after)];
  const flags = Object.assign(new daff.CompareFlags(), { ordered: false, unchanged_context: 0 });
  flags.addPrimaryKey('id');
  return () => daff.diff(oldTable, newTable, flags);
}

function withJsondiffpatch({ before, after }: Snapshots) {
  const differ = create({ objectHash: (row) => (row as TextRow).id });
  return () => differ.diff(before, after);
}

export function compareWithLibraries(): void {
  const full = snapshots(ROWS);
  const large = medianCpuTimes({ keyed: keyed(full), keyless: keyless(full), daff: withDaff(full) });
  const part = snapshots(ROWS_FOR_JSONDIFFPATCH);
  const small = medianCpuTimes({ keyed: keyed(part), jsondiffpatch: withJsondiffpatch(part) });

  for (const [name, time] of Object.entries(large)) printFigure(`${name}, ${rows(ROWS)}`, time, 'ms');
  for (const [name, time] of Object.entries(small))
    printFigure(`${name}, ${rows(ROWS_FOR_JSONDIFFPATCH)}`, time, 'ms');
  printRatio('daff ÷ keyed', large.daff / large.keyed, { atLeast: 5 });
  printRatio('jsondiffpatch ÷ keyed', small.jsondiffpatch / small.keyed, { atLeast: 5 });
  printRatio('keyless ÷ keyed', large.keyless / large.keyed, { atMost: 3 });
}

const SCALING_CASES: [string, typeof keyed, Shape][] = [
  ['keyed', keyed, {}],
  ['keyless', keyless, {}],
  ['keyed, every row changes', keyed, { timestamps: true }],
  ['keyless, every row changes', keyless, { timestamps: true }],
  ['keyless, few distinct values', keyless, { fewValues: true }],
  ['keyless, few values and every row changes', keyless, { fewValues: true, timestamps: true }],
];

export function measureScaling(): void {
  const fullSize = Number(process.env.BENCH_ROWS ?? ROWS);
  for (const [name, task, shape] of SCALING_CASES) {
    const { tenth, full } = medianCpuTimes({
      tenth: task(snapshots(fullSize / 10, shape)),
      full: task(snapshots(fullSize, shape)),
    });
    printFigure(`${name}, ${rows(fullSize / 10)}`, tenth, 'ms');
    printFigure(`${name}, ${rows(fullSize)}`, full, 'ms');
    printRatio('  ten times the rows', full / tenth, { atMost: 15 });
  }
}
