import { expect, test } from '@jest/globals';
import { openRecordFile } from '../../../connectors/files/open-file.js';

const HEADER = 'id,name,hired,hours,pay\n';
const PEOPLE = '1,Ann,2020-01-01,40,5000\n2,Ben,2021-01-01,30,4000\n';
const read = (text, options = {}) => openRecordFile(Buffer.from(text), options);

test.each([
  ',,,h/week,EUR',
  ',,,-,$',
  ',,DD.MM.YYYY,,',
  ',,,(contracted),[gross]',
  '--,----,-----,-----,---',
  'Text,Text,Date,Number,Number',
  'Staff number,Full name,Start,Per week,Salary',
])('the row %s below the header is pointed out, and can join it', async (row) => {
  const file = `${HEADER}${row}\n${PEOPLE}`;
  expect((await read(file)).warnings).toEqual([expect.stringMatching(/in row 2, .*header_row to 1-2/)]);
  expect(await read(file, { firstHeaderRow: 1, headerRow: 2 })).toMatchObject({
    records: { length: 2 },
    warnings: [],
  });
});

test.each(['0,Cem,unknown,n/a,tbd', 'CEO,Cem,2019-01-01,flexible,secret', ',Cem,,,', 'X,Cem,,,'])(
  'the first record may be %s',
  async (row) => {
    expect((await read(`${HEADER}${row}\n${PEOPLE}`)).warnings).toEqual([]);
  },
);

test('a list of units is a list', async () => {
  expect((await read('code,symbol\nEUR,€\nGBP,£\n')).warnings).toEqual([]);
});

test.each([
  ['Total employees: 2,,,,', 'a total'],
  ['Total,,,70,9000\n\nPrinted on Monday,,,,', 'a total'],
  ['TRAILER,2,,,', 'a trailer'],
  ['(2 rows affected),,,,', 'a trailer'],
  ['*** End of report ***,,,,', 'a trailer'],
])('the ending %j is pointed out', async (rows, kind) => {
  expect((await read(`${HEADER}${PEOPLE}${rows}\n`)).warnings).toEqual([
    expect.stringContaining(`${kind} in row 4`),
  ]);
});
