import { zipSync } from 'fflate';

const NOTE = 'Works in the regional office, and looks after accounts in the north and the east. ';

function rowAt(at: number): Record<string, string> {
  return {
    id: `E${at}`,
    first_name: `First${at}`,
    last_name: `Last${at}`,
    email: `person${at}@example.com`,
    title: `Title ${at % 200}`,
    department: `Department ${at % 40}`,
    status: at % 10 === 0 ? 'Terminated' : 'Active',
    hired: `20${10 + (at % 15)}-0${1 + (at % 9)}-1${at % 10}`,
    salary: String(40_000 + (at % 5000) * 10),
    note: `${NOTE}${NOTE}${at}`,
  };
}
const HEADER = Object.keys(rowAt(0));

export interface StaffFile {
  bytes: Buffer;
  rows: number;
}

/** Rows of so many bytes, counting the `more` that they take elsewhere. */
function fill(
  bytes: number,
  write: (row: Record<string, string>, at: number) => string,
  more = () => 0,
): string[] {
  const lines: string[] = [];
  for (let size = 0; size + more() < bytes; size += lines.at(-1)?.length ?? 0)
    lines.push(write(rowAt(lines.length), lines.length));
  return lines;
}

const text = (write: Parameters<typeof fill>[1], wrap: (lines: string[]) => string) => (bytes: number) => {
  const lines = fill(bytes, write);
  return { bytes: Buffer.from(wrap(lines)), rows: lines.length };
};

/** As Excel writes it, with shared texts. Its size is that of the unpacked parts. */
function workbook(bytes: number): StaffFile {
  const texts = new Map<string, number>();
  let shared = 0;
  function rowOf(values: string[], number: number): string {
    const cells = values.map((value, at) => {
      const address = `${String.fromCharCode(65 + at)}${number}`;
      if (/^\d+$/.test(value)) return `<c r="${address}"><v>${value}</v></c>`;
      if (!texts.has(value)) shared += `<si><t>${value}</t></si>`.length;
      texts.set(value, texts.get(value) ?? texts.size);
      return `<c r="${address}" t="s"><v>${texts.get(value)}</v></c>`;
    });
    return `<row r="${number}">${cells.join('')}</row>`;
  }
  const header = rowOf(HEADER, 1);
  const rows = fill(
    bytes,
    (row, at) => rowOf(Object.values(row), at + 2),
    () => shared,
  );
  const parts = {
    'xl/workbook.xml': '<workbook xmlns:r="r"><sheets><sheet name="Staff" r:id="1"/></sheets></workbook>',
    'xl/_rels/workbook.xml.rels':
      '<Relationships><Relationship Id="1" Target="worksheets/sheet1.xml"/></Relationships>',
    'xl/worksheets/sheet1.xml': `<worksheet><sheetData>${header}${rows.join('')}</sheetData></worksheet>`,
    'xl/sharedStrings.xml': `<sst>${[...texts.keys()].map((value) => `<si><t>${value}</t></si>`).join('')}</sst>`,
  };
  const packed = zipSync(
    Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, Buffer.from(xml)])),
  );
  return { bytes: Buffer.from(packed), rows: rows.length };
}

export const STAFF_FILES: Record<string, (bytes: number) => StaffFile> = {
  csv: text(
    (row) =>
      `${Object.values(row)
        .map((cell) => (cell.includes(',') ? `"${cell}"` : cell))
        .join()}\n`,
    (lines) => `${HEADER.join()}\n${lines.join('')}`,
  ),
  xml: text(
    (row) =>
      `<employee>${Object.entries(row)
        .map(([name, cell]) => `<${name}>${cell}</${name}>`)
        .join('')}</employee>\n`,
    (lines) => `<employees>${lines.join('')}</employees>`,
  ),
  xlsx: workbook,
  jsonl: text(
    (row) => `${JSON.stringify(row)}\n`,
    (lines) => lines.join(''),
  ),
  json: text(
    (row) => JSON.stringify(row),
    (lines) => `[${lines.join()}]`,
  ),
};
