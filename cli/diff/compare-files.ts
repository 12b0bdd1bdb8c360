import { alignFields, fieldNamesOf } from '../../connectors/files/align-fields.js';
import type { FileSettings } from '../../connectors/files/options.js';
import { readRecords, type RecordFile } from '../../connectors/files/read-records.js';
import { diffRecords, type DiffOptions } from '../../core/changes/diff-records.js';
import type { Difference } from '../../core/changes/difference.js';
import { TooAlikeError } from '../../core/changes/matching/work-limit.js';
import { InputError } from '../../core/errors.js';
import type { JsonObject } from '../../core/json.js';
import { applyMonitor } from '../../core/monitors/apply-monitor.js';
import { fieldsNamedBy, keyFieldsOf } from '../../core/monitors/monitor.js';
import { monitorFromFlags, type MonitorFlags } from './monitor-flags.js';
import { nameOf, readInput, STDIN } from './read-input.js';
import { TypedFields } from './typed-fields.js';

export interface DiffFlags extends FileSettings, MonitorFlags {
  key?: string[];
  ignore?: string[];
  set?: string[];
  json?: boolean;
}

export interface Comparison {
  differences: Difference[];
  /** How many more differences the filters kept out. */
  filteredOut: number;
  warnings: string[];
}

const asFlag = (setting: string) => `--${setting.replaceAll('_', '-')}`;

export async function compareFiles(oldPath: string, newPath: string, flags: DiffFlags): Promise<Comparison> {
  const { before, after, warnings } = await readBoth(oldPath, newPath, flags);
  const records = [...before, ...after];
  const typed = new TypedFields(records);
  const monitor = await monitorFromFlags(flags, typed);
  const keyFields = flags.key ? typed.list(flags.key) : keyFieldsOf(monitor);
  const [ignoreFields, setFields] = [typed.list(flags.ignore), typed.list(flags.set)];

  // A mistyped key or filter would change the answer unnoticed. A needless --ignore would not.
  const [mistake] = [
    ...typed.complaints('--key', keyFields),
    ...typed.complaints('A filter', fieldsNamedBy(monitor)),
  ];
  if (mistake) throw new InputError(mistake);
  warnings.push(...typed.complaints('--ignore', ignoreFields), ...typed.complaints('--set', setFields));

  const all = diffOrAskForKey(before, after, { keyFields, ignoreFields, setFields });
  const kept = applyMonitor(monitor, all.differences, { now: Date.now(), records });
  return {
    differences: kept.differences,
    filteredOut: all.differences.length - kept.differences.length,
    warnings: [
      ...warnings,
      ...all.warnings,
      ...kept.warnings.map((text) => text.replace('date_order', asFlag)),
    ],
  };
}

function diffOrAskForKey(before: JsonObject[], after: JsonObject[], options: DiffOptions) {
  try {
    return diffRecords(before, after, options);
  } catch (error) {
    throw error instanceof TooAlikeError ? new InputError(`${error.message} Use --key FIELD.`) : error;
  }
}

async function readBoth(oldPath: string, newPath: string, settings: FileSettings) {
  if (oldPath === STDIN && newPath === STDIN)
    throw new InputError('Only one of the two files can be standard input (-).');
  const read = async (path: string) =>
    readRecords(await readInput(path), { ...settings, name: nameOf(path), spell: asFlag });
  const [old, current] = [await read(oldPath), await read(newPath)];
  const warnings = [...new Set([...old.warnings, ...current.warnings, ...mismatches(old, current)])];

  // A CSV header takes its spelling from the other file: from a JSON file, else from the older one.
  const before = current.format === 'csv' ? old.records : alignFields(old, fieldNamesOf(current.records));
  return { before, after: alignFields(current, fieldNamesOf(before)), warnings };
}

function* mismatches(old: RecordFile, current: RecordFile): Generator<string> {
  const paths = new Set([old.recordsPath, current.recordsPath].filter((path) => path && path !== '.'));
  if (paths.size > 1)
    yield `The old records are at "${old.recordsPath}" and the new ones at "${current.recordsPath}". If that is wrong, set --records-path.`;

  const [csv, other] = old.format === 'csv' ? [old, current] : [current, old];
  const isTyped = (record: JsonObject) => Object.values(record).some((value) => typeof value !== 'string');
  if (csv.format === 'csv' && other.format !== 'csv' && other.records.some(isTyped))
    yield 'CSV holds only text, so the numbers, booleans and nulls of the JSON file count as different from it.';
}
