import { alignFields, fieldNamesOf } from '../../connectors/files/align-fields.js';
import { ROOT } from '../../connectors/files/json-wrapper.js';
import type { FileSettings } from '../../connectors/files/options.js';
import { readRecords, type RecordFile } from '../../connectors/files/read-records.js';
import type { Sides } from '../../core/changes/matching/rows.js';
import { InputError } from '../../core/errors.js';
import type { JsonObject } from '../../core/json.js';
import { typedLike } from './mixed-formats.js';
import { nameOf, readInput, STDIN } from './read-input.js';

export const asFlag = (setting: string) => `--${setting.replaceAll('_', '-')}`;

/** Both files' records, made comparable. */
export async function readFiles(
  oldPath: string,
  newPath: string,
  settings: FileSettings,
): Promise<Sides<JsonObject> & { warnings: string[] }> {
  if (oldPath === STDIN && newPath === STDIN)
    throw new InputError('Only one of the two files can be standard input (-).');
  const old = await readFile(oldPath, settings);
  const current = await readFile(newPath, settings);

  const warnings = [...new Set([...old.warnings, ...current.warnings])];
  const paths = new Set([old.recordsPath, current.recordsPath].filter((path) => path && path !== ROOT));
  if (paths.size > 1)
    warnings.push(
      `The old records are at "${old.recordsPath}" and the new ones at "${current.recordsPath}". If that is wrong, set --records-path.`,
    );

  // A CSV follows the other file. Of two, the older one leads.
  if (current.format === 'csv') return { before: old.records, after: follow(current, old), warnings };
  return {
    before: old.format === 'csv' ? follow(old, current) : old.records,
    after: current.records,
    warnings,
  };
}

async function readFile(path: string, settings: FileSettings): Promise<RecordFile> {
  return readRecords(await readInput(path), { ...settings, name: nameOf(path), spell: asFlag });
}

function follow(csv: RecordFile, other: RecordFile): JsonObject[] {
  const aligned = alignFields(csv, fieldNamesOf(other.records));
  return other.format === 'csv' || other.records.length === 0 ? aligned : typedLike(aligned, other.records);
}
