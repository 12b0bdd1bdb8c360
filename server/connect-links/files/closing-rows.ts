/** Takes totals and trailers out of an upload. They need not be its last rows. */
import type { Reading } from '../../../connectors/files/options.js';
import { checkClosingRows, CLOSING_ROWS } from '../../../connectors/files/stray-rows.js';
import { keyText } from '../../../core/changes/keys.js';
import { isJsonObject } from '../../../core/json.js';
import type { Notice, NoticeCode } from '../../../core/link-states.js';
import { countOf, partsOf } from '../../../core/parts.js';
import type { Upload } from '../../../core/uploads.js';
import { noticeOfWarning } from './wording.js';

const LEFT_OUT: Partial<Record<NoticeCode, NoticeCode>> = {
  total_kept: 'total_left_out',
  trailer_kept: 'trailer_left_out',
};

/** A warning gives a row's number in the file, which is not its place among the records. So the reader is asked again. */
function isClosing(row: unknown): boolean {
  let isWarnedOf = false;
  const cells = isJsonObject(row) ? Object.values(row).map(keyText) : [];
  const reading: Pick<Reading, 'warn'> = { warn: () => void (isWarnedOf = true) };
  checkClosingRows([{ number: 0, cells, extent: cells.length }], reading as Reading);
  return isWarnedOf;
}

export async function withoutClosingRows(file: Upload): Promise<{ file: Upload; leftOut?: Notice[] }> {
  const { rows, parts, warnings = [] } = file;
  const leftOut = warnings.map(noticeOfWarning).flatMap(({ code, values }): Notice | [] => {
    const instead = LEFT_OUT[code];
    return instead ? { code: instead, values } : [];
  });
  const all = countOf(file);
  if (leftOut.length === 0 || leftOut.length === all) return { file };

  let last: unknown[] = [];
  for await (const part of partsOf(file)) last = [...last, ...part].slice(-CLOSING_ROWS);
  const places = last.flatMap((row, at) => (isClosing(row) ? all - last.length + at : []));
  // Better to keep a total, with its warning, than to drop a person.
  if (places.length !== leftOut.length) return { file };

  const kept = (part: unknown[], from: number) => part.filter((_, at) => !places.includes(from + at));
  async function* read(): AsyncGenerator<unknown[]> {
    let from = 0;
    for await (const part of partsOf(file)) {
      yield kept(part, from);
      from += part.length;
    }
  }
  return {
    file: {
      ...file,
      rows: kept(rows, 0),
      parts: parts && { ...parts, count: all - places.length, last: undefined, read },
      warnings: warnings.filter((text) => !LEFT_OUT[noticeOfWarning(text).code]),
    },
    leftOut,
  };
}
