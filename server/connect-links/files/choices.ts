import { z } from 'zod';
import { HEADER_ROWS } from '../../../connectors/files/options.js';
import type { Offer } from '../../../core/connect-links.js';
import { columnMappingSchema, type ColumnMapping } from '../../../core/unified/columns/mapping.js';
import type { ConnectLink } from '../../../store/access/connect-links.js';
import { LIST_OF_FILE } from '../offers.js';

const name = z.string().min(1).max(200);

/** What a visitor can set in a file's preview. What they leave out stays as it is, or is suggested. */
export const fileChoicesSchema = z.strictObject({
  /** Empty to match rows by their content. */
  key: z.array(name).max(10).optional(),
  mapping: columnMappingSchema.optional(),
  sheet: name.optional(),
  encoding: z
    .enum(['utf-8', 'windows-1252', 'macintosh', 'windows-1250', 'windows-1251', 'cp850'])
    .optional(),
  header_row: z.string().regex(HEADER_ROWS).optional(),
  keepsTotal: z.boolean().optional(),
  /** The `digest` of the preview that is accepted. */
  shown: name.optional(),
  /** The link's state repeats it once the file is taken, so that a page which lost the answer can tell. */
  receipt: name.optional(),
});
export type FileChoices = z.output<typeof fileChoicesSchema>;

/** As a feed's settings. */
export function readingChosen({ sheet, encoding, header_row }: FileChoices): Record<string, string> {
  return { ...(sheet && { sheet }), ...(encoding && { encoding }), ...(header_row && { header_row }) };
}

/** Undefined for a feed that an operator has left unmapped. */
export function mappingOfOffer(link: ConnectLink, { settings }: Offer): ColumnMapping | undefined {
  const set = columnMappingSchema.safeParse(settings.mapping).data;
  return set ?? (link.isRelink ? undefined : { list: LIST_OF_FILE[link.plan.category] });
}
