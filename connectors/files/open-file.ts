import { isZip, openArchive, type Archive } from './archive.js';
import { gunzip } from './decode.js';
import { choices, readingOf, type Reading, type ReadOptions } from './options.js';
import { readRecords, type RecordFile } from './read-records.js';
import { isWorkbook, readWorkbook } from './workbook.js';

/** Reads what `readRecords` does, and Excel workbooks, and either in a ZIP archive. */
export async function openRecordFile(
  input: Uint8Array,
  options: ReadOptions = {},
  isUnpacked = false,
): Promise<RecordFile> {
  const reading = readingOf(options);
  const bytes = gunzip(input, reading);
  if (!isZip(bytes)) return readRecords(bytes, options);

  const archive = await openArchive(bytes, reading);
  if (isWorkbook(archive))
    return { records: await readWorkbook(archive, reading), format: 'xlsx', warnings: reading.warnings };
  if (isUnpacked) return readRecords(bytes, options);
  const name = chooseFile(archive, reading);
  return openRecordFile(await archive.read(name), { ...options, contentType: name }, true);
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
