import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { openRecordFile } from '../../../connectors/files/open-file.js';
import { asFormerlyRead } from '../../../core/changes/former-reading.js';
import { rawWorkbook } from '../../support/workbook.js';

const saved = (name) => readFileSync(new URL(`workbooks/${name}.xlsx`, import.meta.url));
const text = (value) => `<c t="inlineStr"><is><t>${value}</t></is></c>`;
const open = (cells, options = {}) =>
  openRecordFile(rawWorkbook(`<row>${text('a')}${text('b')}${text('c')}</row><row>${cells}</row>`, options));
const firstCell = async (cell, options) => (await open(cell, options)).records[0].a;

test.each(['libreoffice', 'openpyxl', 'xlsxwriter'])(
  'one from %s is read past its chart or hidden sheet',
  async (program) => {
    const person = {
      'Staff no': '000815',
      Name: 'Zoë Q&A',
      Postcode: '01067',
      Hired: '2024-01-01',
      Pay: '4100.5',
      Share: '0.25',
      Active: 'TRUE',
    };
    for (const sheet of [undefined, 'People'])
      expect(await openRecordFile(saved(program), { sheet })).toMatchObject({
        records: [person],
        warnings: [],
      });
  },
);

test('a hidden sheet is read if it is named', async () => {
  expect((await openRecordFile(saved('libreoffice'), { sheet: 'lookup' })).records).toEqual([
    { Sales: 'Legal' },
  ]);
});

test.each([
  ['true', '2024-01-01'],
  ['1', '2024-01-01'],
  ['false', '2019-12-31'],
  ['0', '2019-12-31'],
])('date1904="%s" makes 43830 %s', async (date1904, day) => {
  expect(await firstCell('<c s="1"><v>43830</v></c>', { date1904, formats: ['d-mmm-yy'] })).toBe(day);
});

test.each([
  ['000000', '815', '000815'],
  ['000000', '815.0', '000815'],
  ['000', '12345', '12345'],
  ['000\\-00\\-0000', '78051120', '078-05-1120'],
  ['"E"0000', '7', 'E0007'],
  ['000000', '8.5', '8.5'],
  ['0.00', '815', '815'],
  ['#,##0 "days"', '1815', '1815'],
  ['[$€-407]#,##0.00;[Red]-#,##0.00', '815', '815'],
  ['[$-F800]dddd, mmmm dd, yyyy', '45366', '2024-03-15'],
  ['hh:mm', '0.375', '09:00:00'],
  ['[h]:mm', '1.5625', '37:30:00'],
  ['[hh]:mm:ss', '6.666666666666667', '160:00:00'],
  ['[h]:mm;[Red]-[h]:mm', '-0.0625', '-01:30:00'],
  ['0#########', '171234567', '0171234567'],
  ['0#" "##" "##" "##" "##', '612345678', '06 12 34 56 78'],
  ['"EMP_"0000', '7', 'EMP_0007'],
])('the format %s shows %s as %s', async (format, stored, shown) => {
  expect(await firstCell(`<c s="1"><v>${stored}</v></c>`, { formats: [format] })).toBe(shown);
});

test.each([
  ['<t><![CDATA[Q&A desk]]></t>', 'Q&A desk'],
  ['<r><t>Q&amp;A</t></r><r><rPr><b/></rPr><t xml:space="preserve"> desk</t></r>', 'Q&A desk'],
  ['<t>山田</t><rPh><t>ヤマダ</t></rPh>', '山田'],
  ['<t>one_x000D_\ntwo_x005F_x0041_</t>', 'one\ntwo_x0041_'],
])('the text %s is read, inline and shared', async (item, value) => {
  expect(await firstCell(`<c t="inlineStr"><is>${item}</is></c>`)).toBe(value);
  const shared = [...Array(1500).fill('<t>ü</t>'), item, ...Array(1000).fill('<t>x</t>')];
  expect(await firstCell('<c t="s"><v>1500</v></c>', { shared })).toBe(value);
});

test('cells without an address are read in order, and an empty one keeps its column', async () => {
  expect((await open(`${text('x')}<c s="3"/>${text('z')}`)).records).toEqual([{ a: 'x', b: '', c: 'z' }]);
});

test('a formula without a result and an error are counted, and an empty result is not', async () => {
  const { warnings } = await open(
    '<c><f>B2</f></c><c t="e"><f>C2</f><v>#N/A</v></c><c t="str"><f>""</f><v></v></c><c><v>1</v></c>',
  );
  expect(warnings).toEqual([
    expect.stringMatching(/without a result in 1 cell of the column "a".*Open the file.*save it/),
    expect.stringMatching(/#N\/A in 1 cell of the column "b"/),
  ]);
});

test.each([
  ['a workbook', saved('two-row-header')],
  ['its CSV', Buffer.from('Staff no,Contact,,Login\n,Phone,Email,\n1,555,,ann\n')],
])('a header of two rows in %s is pointed out, and joined', async (_name, file) => {
  expect((await openRecordFile(file)).warnings[0]).toMatch('set settings.header_row to 1-2');
  expect((await openRecordFile(file, { firstHeaderRow: 1, headerRow: 2 })).records).toEqual([
    { 'Staff no': '1', 'Contact Phone': '555', 'Contact Email': '', Login: 'ann' },
  ]);
});

test("openpyxl's formulas have no result", async () => {
  const { warnings } = await openRecordFile(saved('two-row-header'), { firstHeaderRow: 1, headerRow: 2 });
  expect(warnings).toEqual([expect.stringContaining('1 cell of the column "Contact Email"')]);
});

test("XlsxWriter's formulas have 0 for a result", async () => {
  expect((await openRecordFile(saved('uncalculated'))).warnings).toEqual([
    expect.stringContaining('column "Email" that were probably never calculated'),
  ]);
  expect((await open('<c><f>B2-B2</f><v>0</v></c>')).warnings).toEqual([]);
});

test.each([
  ['[h]:mm', '1.5625', '13:30:00'],
  ['[h]:mm', '6.666666666666667', '1900-01-05T16:00:00'],
  ['0#########', '171234567', '171234567'],
  ['"EMP_"0000', '7', '7'],
])('0.2.0 read %s over %s as %s, so correcting that is no change', async (format, stored, former) => {
  const { records, misread } = await open(`<c s="1"><v>${stored}</v></c>`, { formats: [format] });
  expect(asFormerlyRead(records[0], misread).a).toBe(former);
});
