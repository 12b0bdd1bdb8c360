import type { FileSettings } from '../../connectors/files/options.js';
import { diffRecords, type DiffOptions } from '../../core/changes/diff-records.js';
import type { Difference } from '../../core/changes/difference.js';
import { declaredKeys } from '../../core/changes/keys.js';
import { TooAlikeError } from '../../core/changes/matching/work-limit.js';
import { countRespellings, respellingWarnings } from '../../core/changes/respelled.js';
import { InputError } from '../../core/errors.js';
import type { JsonObject } from '../../core/json.js';
import { applyMonitor } from '../../core/monitors/apply-monitor.js';
import { fieldsNamedBy } from '../../core/monitors/monitor.js';
import { monitorFromFlags, type MonitorFlags } from './monitor-flags.js';
import { asFlag, readFiles } from './read-files.js';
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

export async function compareFiles(oldPath: string, newPath: string, flags: DiffFlags): Promise<Comparison> {
  const { before, after, warnings, keyFields: ofFormat = [] } = await readFiles(oldPath, newPath, flags);
  const records = [...before, ...after];
  const typed = new TypedFields(records);
  const monitor = await monitorFromFlags(flags, typed);
  const chosen = flags.key ? typed.list(flags.key) : declaredKeys(monitor?.fields);
  const keyFields = chosen.length > 0 ? chosen : ofFormat;
  const [ignoreFields, setFields] = [typed.list(flags.ignore), typed.list(flags.set)];

  // A mistyped key or filter would change the answer unnoticed. A needless --ignore would not.
  const [mistake] = [
    ...typed.complaints('--key', keyFields),
    ...typed.complaints('A filter', fieldsNamedBy(monitor)),
  ];
  if (mistake) throw new InputError(mistake);
  warnings.push(...typed.complaints('--ignore', ignoreFields), ...typed.complaints('--set', setFields));

  const all = diffOrAskForKey(before, after, { keyFields, ignoreFields, setFields });
  const kept = applyMonitor(monitor, all.differences, { now: Date.now(), records, patternTimeMs: Infinity });
  return {
    differences: kept.differences,
    filteredOut: all.differences.length - kept.differences.length,
    warnings: [
      ...warnings,
      ...all.warnings,
      ...kept.warnings.map((text) => text.replace(/date_order|decimal_mark/, asFlag)),
      ...respellingWarnings(countRespellings(kept.differences), '--ignore'),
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
