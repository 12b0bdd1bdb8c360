import { describe, expect, test } from '@jest/globals';
import iconv from 'iconv-lite';
import { gzipSync } from 'node:zlib';
import { alignFields } from '../../../connectors/files/align-fields.js';
import { openRecordFile } from '../../../connectors/files/open-file.js';
import { stringifyJson } from '../../../core/json.js';

const read = (content, options = {}) =>
  openRecordFile(typeof content === 'string' ? Buffer.from(content) : content, options);
const readCsv = (content, options = {}) => read(content, { name: 'people.csv', ...options });

const PEOPLE = [
  { id: '007', name: 'Zoë Müller', pay: '5 €' },
  { id: '1234567890123456789', name: 'Lind, Bo', pay: '' },
];
const CSV = 'id,name,pay\n007,Zoë Müller,5 €\n1234567890123456789,"Lind, Bo",\n';
const withDelimiter = (mark) => CSV.replace(/,(?! )/g, mark).replaceAll('"', '');
const JSON_TEXT = JSON.stringify(PEOPLE, null, 2);
const JSON_LINES = PEOPLE.map((person) => `${JSON.stringify(person)}\n`).join('');

describe.each([
  ['csv', CSV],
  ['json', JSON_TEXT],
  ['jsonl', JSON_LINES],
])('a %s file without a name', (format, text) => {
  test.each([
    ['UTF-8', text],
    ['UTF-8 with a mark', `\ufeff${text}`],
    ['UTF-16LE with a mark', iconv.encode(text, 'utf-16le', { addBOM: true })],
    ['UTF-16BE with a mark', iconv.encode(text, 'utf-16be', { addBOM: true })],
    ['UTF-16LE without one', iconv.encode(text, 'utf-16le')],
    ['UTF-16BE without one', iconv.encode(text, 'utf-16be')],
    ['CRLF', text.replaceAll('\n', '\r\n')],
    ['CR', text.replaceAll('\n', '\r')],
    ['blank lines', `\n${text.replaceAll('\n', '\n\n')}`],
    ['decomposed accents', text.normalize('NFD')],
    ['a Markdown fence', `\`\`\`${format}\n${text}\n\`\`\`\n`],
    ['gzip', gzipSync(text)],
  ])('reads as %s', async (_variant, content) => {
    expect(await read(content)).toMatchObject({ records: PEOPLE, format, warnings: [] });
  });

  test('reads as Windows-1252, and says so', async () => {
    expect(await read(iconv.encode(text, 'windows-1252'))).toMatchObject({
      records: PEOPLE,
      warnings: [
        'The file is not UTF-8 and was read as Windows-1252. If letters look wrong, set settings.encoding.',
      ],
    });
  });
});

describe('CSV', () => {
  test.each([
    ['semicolons', withDelimiter(';')],
    ['tabs', withDelimiter('\t')],
    ['pipes', withDelimiter('|')],
    ['a sep= line', `sep=;\r\n${withDelimiter(';')}`],
    ['rows of delimiters alone', CSV.replace('\n', '\n,,\n')],
    ['empty columns at the end', CSV.replaceAll('\n', ',,\n')],
    ['spaces after commas', CSV.replace(/,(?! )/g, ', ')],
    ['ids guarded from Excel', CSV.replace('007', '="007"')],
    ['a repeated header', CSV.replace('\n123', '\nid,name,pay\n123')],
    ['no last line break', CSV.trimEnd()],
  ])('reads with %s', async (_variant, text) => {
    expect(await readCsv(text)).toMatchObject({ records: PEOPLE, format: 'csv', warnings: [] });
  });

  test.each([
    ['Staff list\n', 2],
    ['Staff list,,\n,,\n', 3],
    ['Staff list\nExported,15 January\n\n', 4],
  ])('skips the title %j, and says so', async (title, row) => {
    expect(await readCsv(title + CSV)).toMatchObject({
      records: PEOPLE,
      warnings: [expect.stringContaining(`has a title, so row ${row} was taken as its header`)],
    });
  });

  test('takes the spelling and the column order of known fields', async () => {
    const file = await readCsv(' PAY ,First Name,Id,new\n5,Zoë,007,x\n');
    expect(JSON.stringify(alignFields(file, ['id', 'first_name', 'pay', 'gone']))).toBe(
      '[{"id":"007","first_name":"Zoë","pay":"5","new":"x"}]',
    );
    expect(alignFields(await read('[{"Id": 1}]'), ['id'])).toEqual([{ Id: 1 }]);
  });

  test.each([
    ['a,b,a\n1,2,3\n', [{ a: '1', b: '2', 'a (2)': '3' }], 'has more than one column "a"'],
    [
      'a,b,c\n1,2\n3,4,5\n',
      [
        { a: '1', b: '2', c: '' },
        { a: '3', b: '4', c: '5' },
      ],
      'has 2 of 3 cells in row 2',
    ],
    [
      'a,b\nx,2\nTotal,2\n',
      [
        { a: 'x', b: '2' },
        { a: 'Total', b: '2' },
      ],
      'seems to end with a total in row 3',
    ],
  ])('%j is read with a warning', async (text, records, warning) => {
    expect(await readCsv(text)).toMatchObject({ records, warnings: [expect.stringContaining(warning)] });
  });

  test('settings override detection', async () => {
    const bytes = iconv.encode('x:y\nимя:a,b\nЯна:1,2\n', 'windows-1251');
    expect(
      (await readCsv(bytes, { encoding: 'windows-1251', delimiter: ':', headerRow: 2 })).records,
    ).toEqual([{ имя: 'Яна', 'a,b': '1,2' }]);
  });

  test("a server's charset counts only where the bytes are not UTF-8", async () => {
    const options = { contentType: 'text/csv; charset=windows-1251' };
    expect((await read(iconv.encode('a,b\nЯ,1\n', 'windows-1251'), options)).records).toEqual([
      { a: 'Я', b: '1' },
    ]);
    expect((await read('a,b\nЯ,1\n', options)).records).toEqual([{ a: 'Я', b: '1' }]);
  });
});

describe('JSON', () => {
  test.each([
    ['[{"id":1}]', undefined, '.'],
    ['{"jobs":[{"id":1}],"meta":{"total":1},"tags":["a"]}', undefined, 'jobs'],
    ['{"data":{"results":[{"id":1}]},"errors":[],"links":[{"rel":"next"}]}', undefined, 'data.results'],
    ['{"jobs":[{"id":1}],"offices":[{"id":2}]}', 'jobs', 'jobs'],
    ['{"data":{"jobs":[{"id":1}]}}', '$.data.jobs[*]', 'data.jobs'],
    ['{"$values":[{"id":1}]}', '$values', '$values'],
  ])('the records of %s are found', async (text, given, recordsPath) => {
    expect(await read(text, { recordsPath: given })).toMatchObject({
      records: [{ id: 1 }],
      format: 'json',
      recordsPath,
      warnings: [],
    });
  });

  test('choosing a list over an empty one is said', async () => {
    expect((await read('{"jobs":[],"offices":[{"id":2}]}')).warnings).toEqual([
      expect.stringContaining('was read at "offices"'),
    ]);
  });

  test('a 19-digit number stays as written', async () => {
    expect(stringifyJson((await read('[{"id":1234567890123456789}]')).records)).toBe(
      '[{"id":1234567890123456789}]',
    );
  });
});

test('only a file that says so has no records', async () => {
  expect(
    [await read('[]'), await read('{"jobs":[]}'), await readCsv('id,name\n')].map(({ records }) => records),
  ).toEqual([[], [], []]);
});

test.each([
  [' \n', {}, 'is empty'],
  ['<!DOCTYPE html><title>Sign in</title>', {}, 'is HTML, perhaps a login'],
  ['Service unavailable', { name: 'a.csv' }, 'has one line and no records'],
  ['Sorry\nTry later\n', {}, 'is neither JSON nor a table'],
  ['{"error":"denied","jobs":[]}', {}, 'holds an error report'],
  ['{"status":"error","data":[]}', {}, 'holds an error report'],
  ['{"errors":[{"code":1}],"jobs":[]}', {}, 'holds an error report'],
  ['{"message":"Not found"}', {}, 'holds no list of records'],
  [
    '{"jobs":[{}],"offices":[{}]}',
    {},
    'has several lists of records. Set settings.records_path to "jobs" or "offices".',
  ],
  [
    '{"jobs":[{}]}',
    { recordsPath: 'job' },
    'has no list of records at "job". Set settings.records_path to "jobs".',
  ],
  ['[{"id":1},2]', {}, 'has a value that is no record at item 2'],
  [JSON_TEXT.slice(0, 40), {}, 'ends in the middle of its JSON near line 4'],
  [JSON_LINES.slice(0, -10), {}, 'ends in the middle of its JSON near line 2'],
  [JSON_TEXT.replace('""', 'NaN'), {}, 'is not valid JSON near line 10.'],
  [CSV.slice(0, 20), {}, 'has 2 of 3 cells in row 2, its last, so it was probably cut off'],
  [CSV.slice(0, -5), {}, 'has a quote in row 3 that never closes'],
  ['a,b\n1,2\n3,4,5\n', {}, 'has 3 cells in row 3, but 2 in its header'],
  ['a,b;c\n1,2;3\n', {}, 'splits equally well at "," and at ";". Set settings.delimiter.'],
  ['id,name\n1,Ann\n\0\0', {}, 'ends with NUL characters'],
  ['\x7fELF\x02\x01\x01\0\0\0\0\0\0\x03', {}, 'is not text'],
  [CSV, { encoding: 'klingon' }, 'cannot be read as "klingon"'],
  [Buffer.concat([Buffer.from('a,b\në,1\n'), Buffer.from([0xe9])]), {}, 'is not valid UTF-8 at line 3'],
  [gzipSync(CSV).subarray(0, 30), {}, 'is a damaged or cut-off gzip file'],
])('a broken or ambiguous file is refused with its cause (%#)', async (content, options, message) => {
  await expect(read(content, options)).rejects.toThrow(message);
});

describe('limits', () => {
  // Each file is also malformed, so a parser that ran first would give another message.
  test.each([
    ['256 MB', () => Buffer.alloc(256 * 2 ** 20 + 1)],
    ['100 levels', () => '['.repeat(1_000_000)],
    ['2,000,000 lines', () => `a,b\n${'1,2\n'.repeat(2_000_000)}"`],
    ['20,000,000 values', () => `[{}${','.repeat(20_000_000)}`],
  ])('past %s, a file is refused before it is parsed', async (limit, content) => {
    await expect(read(content())).rejects.toThrow(`the limit of ${limit}`);
  });

  test('100 levels and 2,000 columns are the most', async () => {
    const nested = (levels) => `[${'{"a":'.repeat(levels - 1)}"[{"${'}'.repeat(levels - 1)}]`;
    const wide = (columns) =>
      `${Array.from({ length: columns }, (_, at) => `c${at}`)}\n${'1,'.repeat(columns)}\n`;
    expect([(await read(nested(100))).records.length, (await read(wide(2000))).records.length]).toEqual([
      1, 1,
    ]);
    await expect(read(nested(101))).rejects.toThrow('the limit of 100 levels');
    await expect(read(wide(2001))).rejects.toThrow('the limit of 2,000 columns');
  });
});

describe('records in a list within a list', () => {
  const NESTED = '{"value": [{"openings": [{"ref": "A"}, {"ref": "B"}]}], "count": 1}';

  test.each(['value.openings', '$.value[*].openings[*]', '.value[].openings[]'])(
    'are read at %s',
    async (recordsPath) => {
      const { records, envelope } = await read(NESTED, { recordsPath });
      expect([records, envelope]).toEqual([[{ ref: 'A' }, { ref: 'B' }], { count: 1 }]);
    },
  );

  test('are offered by a warning, and by a refusal', async () => {
    expect((await read(NESTED)).warnings).toEqual([expect.stringContaining('to "value.openings"')]);
    await expect(read(NESTED, { recordsPath: 'openings' })).rejects.toThrow('"value" or "value.openings"');
  });
});

describe('a file that is read in many pieces', () => {
  const rows = Array.from({ length: 30_000 }, (_, at) => ({
    id: `${at}`,
    note: `Zoë 😀 é\n"${'ü'.repeat(at % 13)}" & Co`,
  }));
  const texts = {
    csv: `id,note\n${rows.map(({ id, note }) => `${id},"${note.replaceAll('"', '""')}"\n`).join('')}`,
    jsonl: rows.map((row) => JSON.stringify(row)).join('\n'),
    xml: `<rows>${rows.map(({ id, note }) => `<row><id>${id}</id><note>${note.replace('&', '&amp;')}</note></row>`).join('')}</rows>`,
  };

  test.each(Object.entries(texts))(
    'gives the same records as %s, wherever the cuts fall',
    async (_format, text) => {
      const saved = text.normalize('NFD').replaceAll('\n', '\r\n');
      for (const bytes of [saved, gzipSync(iconv.encode(saved, 'utf-16le', { addBOM: true }))])
        expect(JSON.stringify((await read(bytes)).records)).toBe(JSON.stringify(rows));
    },
  );

  test('has a column without a heading, if only its last row fills it', async () => {
    const { records } = await readCsv(`id,name,\n${'1,Ann,\n'.repeat(200_000)}2,Ben,late\n`);
    expect([records[0], records.at(-1)]).toEqual([
      { id: '1', name: 'Ann', 'column 3': '' },
      { id: '2', name: 'Ben', 'column 3': 'late' },
    ]);
  });

  test("is refused for its values before it is parsed, counting each row's last", async () => {
    await expect(
      readCsv(`"${`${'1,'.repeat(19)}1\n`.repeat(1_000_001)}`, { delimiter: ',' }),
    ).rejects.toThrow('20,000,000 values');
  });
});
