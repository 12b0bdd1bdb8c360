import type { JsonObject } from '../../core/json.js';
import { openArchive, type Archive } from './archive.js';
import { choices, readingOf, type FileSummary, type Reading, type ReadOptions } from './options.js';
import { readText } from './read-text.js';
import { Spool } from './spool.js';
import { isZip, unpack } from './unpack.js';
import { isWorkbook } from './workbook/parts.js';
import { readWorkbook } from './workbook/read-workbook.js';

export interface RecordFile extends FileSummary {
  records: JsonObject[];
}

/** All of a file's records at once, in this process. */
export async function openRecordFile(bytes: Uint8Array, options: ReadOptions = {}): Promise<RecordFile> {
  const parts: JsonObject[][] = [];
  const summary = await scanFile(Spool.of(bytes), options, (some) => void parts.push(some));
  return { ...summary, records: parts.flat() };
}

/**
 * Reads JSON, JSON Lines, CSV, XML or a workbook, also packed or encrypted, and hands over its records some at a time.
 * Throws an `InputError` with cause and remedy for a file that is empty, cut off or of another kind, so the records
 * count only once it has resolved. There are none only if the file says so, as `[]` or a CSV header alone does.
 */
export async function scanFile(
  bytes: Spool,
  options: ReadOptions,
  emit: Reading['emit'],
): Promise<FileSummary> {
  const reading = readingOf(options, emit);
  try {
    return { ...(await readPacked(bytes, reading)), warnings: reading.warnings };
  } finally {
    await reading.close();
  }
}

async function readPacked(
  given: Spool,
  reading: Reading,
  isInArchive = false,
): Promise<Omit<FileSummary, 'warnings'>> {
  const bytes = await unpack(given, reading);
  if (!isZip(bytes)) return readText(bytes, reading);

  const archive = await openArchive(bytes, reading);
  if (isWorkbook(archive)) return { ...(await readWorkbook(archive, reading)), format: 'xlsx' };
  if (isInArchive) throw reading.error('is an archive within an archive. Unpack it.');
  const name = chooseFile(archive, reading);
  return readPacked(await reading.spool(archive.read(name)), { ...reading, contentType: name }, true);
}

function chooseFile({ names }: Archive, reading: Reading): string {
  if (names.includes('mimetype') || names.includes('[Content_Types].xml'))
    throw reading.error('is an office document, but no .xlsx workbook. Save it as .xlsx or as CSV.');
  const { file } = reading;
  const [chosen, other] = names.filter(
    (name) => file === undefined || name === file || name.endsWith(`/${file}`),
  );
  if (chosen !== undefined && other === undefined) return chosen;
  if (names.length === 0) throw reading.error('is an empty archive. Get a complete copy.');
  const cause = chosen === undefined ? `has no file "${file}"` : 'holds several files';
  throw reading.error(`${cause}. Set ${reading.spell('file')} to ${choices(names)}.`);
}
