import writeWorkbook from 'write-excel-file/node';

const cellOf = (value) => (value instanceof Date ? { value, format: 'dd/mm/yyyy' } : value);

/** An .xlsx file with these sheets, each a list of rows. */
export function workbook(sheets) {
  return writeWorkbook(
    Object.entries(sheets).map(([sheet, rows]) => ({ sheet, data: rows.map((row) => row.map(cellOf)) })),
  ).toBuffer();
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
