import { z } from 'zod';
import { durationMs, durationSchema, MINUTE } from '../../../core/duration.js';
import { headersSchema, httpUrlSchema } from '../../../core/schemas.js';
import { columnMappingSchema } from '../../../core/unified/columns/mapping.js';
import { FILE_FORMATS, HEADER_ROWS, headerRowsOf, type ReadOptions } from '../../files/options.js';
import { fingerprintsIn } from '../../sftp/keys.js';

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

export const isSftp = (url: unknown) => typeof url === 'string' && /^sftp:/i.test(url);

function faultInSftpUrl(text: string): string | undefined {
  const url = URL.parse(text);
  if (url?.password)
    return 'Take the password out of the URL, and give it as credentials.password, which is encrypted';
  if (!url?.username || !url.hostname || url.pathname.length < 2)
    return 'Write it as sftp://USER@HOST/FOLDER/staff_*.csv';
  if (/[?#]|%(?![\da-f]{2})/i.test(text))
    return 'Write * for any text in the name, and %3F, %23 and %25 for ?, # and %';
  return /\*.*\//.test(url.pathname) ? "Only the file's name can have a *, and not its folder" : undefined;
}

const urlSchema = z
  .string()
  .trim()
  .meta({ format: 'uri' })
  .superRefine((url, context) => {
    const fault = isSftp(url)
      ? faultInSftpUrl(url)
      : httpUrlSchema
          .safeParse(url)
          .error?.issues[0]?.message.replace('http:// or https://', 'http://, https:// or sftp://');
    if (fault) context.addIssue(fault);
  });

const toggle = z.union([z.boolean(), z.stringbool()], 'Use true or false').optional();

/** An environment variable or a form's field has a key's line breaks as `\n`. */
const privateKey = name.transform((key) => key.replaceAll('\\n', '\n')).optional();

export const credentialsSchema = z.strictObject({
  headers: headersSchema.optional(),
  password: name.optional().describe('Of the SFTP user'),
  private_key: privateKey.describe('For SFTP, in place of a password. Syncline can make one'),
  passphrase: name.optional().describe('Of private_key'),
  pgp_private_key: privateKey.describe('For encrypted files. Syncline can make one'),
  pgp_passphrase: name.optional().describe('Of pgp_private_key'),
});

export const settingsSchema = z.strictObject({
  url: urlSchema.optional().describe('https:// or sftp://. Leave it out to upload files instead'),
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
  header_row: z.coerce
    .string()
    .regex(HEADER_ROWS, "Give the row's number, or 1-2 for a header of two rows")
    .optional(),
  sheet: z.coerce.string().min(1).optional().describe('Of a workbook with several'),
  file: name.optional().describe('Of a ZIP archive with several'),
  host_key: z
    .string()
    .refine(
      (text) => fingerprintsIn(text).length > 0,
      'Give a fingerprint such as SHA256:uNiV…, or a public key such as ssh-ed25519 AAAA…',
    )
    .optional()
    .describe("The SFTP server's fingerprints or public keys"),
  stale_after: durationSchema.optional().describe('SFTP: warn once the newest file is older. Default: 3d'),
  settle_time: durationSchema
    .refine((time) => !(durationMs(time) > 5 * MINUTE), 'Give at most 5m, or set done_suffix')
    .optional()
    .describe('SFTP: how long a file must be unchanged. Default: 30s'),
  done_suffix: name
    .optional()
    .describe('SFTP: wait for a second file with this added to its name, such as .done'),
  allow_legacy_ssh: toggle.describe('Also use SHA-1 key exchange, DSA host keys and CBC ciphers'),
  allow_legacy_pgp: toggle.describe('Also decrypt files without an integrity check, or for a signing key'),
});
export type Settings = z.output<typeof settingsSchema>;

/** Empty for a feed that is not fetched over HTTP. */
export function urlOf({ url, base_url: base }: Settings): string {
  if (url === undefined || isSftp(url)) return '';
  const { pathname, search } = new URL(url);
  return base ? new URL(base).origin + pathname + search : url;
}

export function readOptionsOf(settings: Settings): ReadOptions {
  const { records_path: recordsPath, format, encoding, delimiter, sheet, file } = settings;
  return { recordsPath, ...headerRowsOf(settings.header_row), format, encoding, delimiter, sheet, file };
}
