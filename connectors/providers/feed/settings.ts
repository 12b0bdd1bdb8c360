import { z } from 'zod';
import { httpUrlSchema } from '../../../core/schemas.js';
import { columnMappingSchema } from '../../../core/unified/columns/mapping.js';
import { FILE_FORMATS, type ReadOptions } from '../../files/options.js';

/** For one file or page. It is read and matched in memory, on a worker that has other syncs to run. */
export const MAX_FEED_BYTES = 64 * 2 ** 20;

const name = z.string().min(1);

const pagingSchema = z.preprocess(
  (given) => (typeof given === 'string' ? { type: given } : given),
  z.strictObject({
    type: z.enum(['offset', 'page', 'cursor', 'none']),
    param: name.optional().describe("The query parameter. Default: the type's name"),
    start: z.coerce.number().int().min(0).optional().describe('The first offset or page number'),
    cursor_path: name.optional().describe('Where a page has the next cursor, such as meta.next'),
  }),
);
export type Paging = z.output<typeof pagingSchema>;

export const settingsSchema = z.strictObject({
  url: httpUrlSchema.optional().describe('Leave it out to upload files instead'),
  base_url: httpUrlSchema.optional().describe("Replaces the URL's origin"),
  records_path: name
    .optional()
    .describe('Where the records are in a JSON or XML document, such as data.results'),
  paging: pagingSchema
    .optional()
    .describe('For a feed that does not link to its next page, such as type: page'),
  mapping: columnMappingSchema.optional().describe('Serves the rows as a unified list'),
  format: z.enum(FILE_FORMATS).optional(),
  encoding: name.optional(),
  delimiter: z.union([z.literal('tab'), z.string().length(1)], 'Give one character, or "tab"').optional(),
  header_row: z.coerce.number().int().min(1).optional(),
  sheet: z.coerce.string().min(1).optional().describe('Of a workbook with several'),
  file: name.optional().describe('Of a ZIP archive with several'),
});
export type Settings = z.output<typeof settingsSchema>;

/** Empty for a feed that takes uploads. */
export function urlOf({ url, base_url: base }: Settings): string {
  if (url === undefined) return '';
  const { pathname, search } = new URL(url);
  return base ? new URL(base).origin + pathname + search : url;
}

export function readOptionsOf(settings: Settings): ReadOptions {
  const {
    records_path: recordsPath,
    header_row: headerRow,
    format,
    encoding,
    delimiter,
    sheet,
    file,
  } = settings;
  return { recordsPath, headerRow, format, encoding, delimiter, sheet, file, maxBytes: MAX_FEED_BYTES };
}
