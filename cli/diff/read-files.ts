import { alignFields, fieldNamesOf } from '../../connectors/files/align-fields.js';
import { ROOT } from '../../connectors/files/json-wrapper.js';
import { continuationOf, signOfMore } from '../../connectors/files/continuation.js';
import { openRecordFile, type RecordFile } from '../../connectors/files/open-file.js';
import { isTable, type FileSettings } from '../../connectors/files/options.js';
import { withoutOneSidedBlanks } from '../../core/changes/blank-fields.js';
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
): Promise<Sides<JsonObject> & { warnings: string[]; keyFields?: string[] }> {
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

  // A table follows the other file. Of two, the older one leads.
  const sides = isTable(current.format)
    ? ([old.records, follow(current, old)] as const)
    : ([isTable(old.format) ? follow(old, current) : old.records, current.records] as const);
  const [before, after] = isText(old) && isText(current) ? withoutOneSidedBlanks(...sides) : sides;
  const [keyFields, otherKey = keyFields] = [old, current]
    .filter(({ records }) => records.length > 0)
    .map((file) => file.keyFields ?? []);
  return { before, after, warnings, keyFields: keyFields?.join() === otherKey?.join() ? keyFields : [] };
}

/** Its values have no types, and none is null. */
const isText = ({ format }: RecordFile) => isTable(format) || format === 'xml';

async function readFile(path: string, settings: FileSettings): Promise<RecordFile> {
  const name = nameOf(path);
  const file = await openRecordFile(await readInput(path), { ...settings, name, spell: asFlag });
  const sign = signOfMore(continuationOf(file.envelope ?? {}, file.recordsPath), {
    records: file.records.length,
    pages: 1,
  });
  if (sign)
    file.warnings.push(`${name} says that ${sign}. Records on its other pages show as added or removed.`);
  return file;
}

function follow(table: RecordFile, other: RecordFile): JsonObject[] {
  const aligned = alignFields(table, fieldNamesOf(other.records));
  return isText(other) || other.records.length === 0 ? aligned : typedLike(aligned, other.records);
}
