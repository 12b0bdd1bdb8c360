import { zipSync } from 'fflate';
import writeWorkbook from 'write-excel-file/node';

const cellOf = (value) => (value instanceof Date ? { value, format: 'dd/mm/yyyy' } : value);

/** An .xlsx file with these sheets, each a list of rows. */
export function workbook(sheets) {
  return writeWorkbook(
    Object.entries(sheets).map(([sheet, rows]) => ({ sheet, data: rows.map((row) => row.map(cellOf)) })),
  ).toBuffer();
}

/** A workbook of these `<row>` elements, as a report tool writes one. A cell's style `s="1"` is the first of `formats`. */
export function rawWorkbook(rows, { formats = [], shared = [], date1904 = 'false' } = {}) {
  const related = ['worksheet', 'styles', 'sharedStrings'].map(
    (type) =>
      `<Relationship Id="${type}" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/${type}" Target="${type === 'worksheet' ? 'worksheets/sheet1' : type}.xml"/>`,
  );
  const parts = {
    'xl/workbook.xml': `<workbook xmlns:r="r"><workbookPr date1904="${date1904}"/><sheets><sheet name="People" sheetId="1" r:id="worksheet"/></sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${related.join('')}</Relationships>`,
    'xl/styles.xml': `<styleSheet><numFmts>${formats.map((code, at) => `<numFmt numFmtId="${164 + at}" formatCode='${code}'/>`).join('')}</numFmts>
      <cellXfs><xf numFmtId="0"/>${formats.map((_, at) => `<xf numFmtId="${164 + at}"/>`).join('')}</cellXfs></styleSheet>`,
    'xl/sharedStrings.xml': `<sst>${shared.map((item) => `<si>${item}</si>`).join('')}</sst>`,
    'xl/worksheets/sheet1.xml': `<worksheet><sheetData>${rows}</sheetData></worksheet>`,
  };
  return Buffer.from(
    zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, Buffer.from(xml)]))),
  );
}

export const STAFF = [
  [
    'Employee ID',
    'First Name',
    'Surname',
    'E-Mail',
    'Hire Date',
    'Status',
    'Department',
    'Manager ID',
    'Salary',
  ],
  ['007', 'Zoë', 'Adler', 'zoe@example.com', new Date('2024-03-15'), 'Active', 'Sales', null, 52000.5],
  [
    '008',
    'Ben',
    'Okafor',
    'ben@example.com',
    new Date('2021-11-01'),
    'Terminated',
    'Sales',
    '007',
    0.1 + 0.2,
  ],
];

export const indeedFeed = (...jobs) => `<?xml version="1.0" encoding="utf-8"?>
<source>
  <publisher>Example</publisher>
  <lastBuildDate>Fri, 10 Dec 2026 22:49:39 GMT</lastBuildDate>
  ${jobs
    .map(
      ([reference, title]) => `<job>
    <title><![CDATA[${title}]]></title>
    <date><![CDATA[Thu, 09 Dec 2026 08:00:00 GMT]]></date>
    <referencenumber><![CDATA[${reference}]]></referencenumber>
    <city>Köln</city>
    <jobtype>fulltime</jobtype>
    <description><![CDATA[<p>Salt &amp; pepper</p>]]></description>
  </job>`,
    )
    .join('\n')}
</source>`;
