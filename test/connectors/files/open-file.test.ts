import { gzipSync } from 'node:zlib';
import { describe, expect, test } from '@jest/globals';
import { strToU8, unzipSync, zipSync } from 'fflate';
import { openRecordFile } from '../../../connectors/files/open-file.js';
import { indeedFeed, STAFF, workbook } from '../../support/workbook.js';

const open = (content, options = {}) => openRecordFile(Buffer.from(content), options);
const recordsOf = async (content, options) => (await open(content, options)).records;
const zip = (files) =>
  zipSync(
    Object.fromEntries(
      Object.entries(files).map(([name, content]) => [name, new Uint8Array(Buffer.from(content))]),
    ),
  );

describe('XML', () => {
  test("Indeed's format with one job is a list, with its key", async () => {
    expect(await open(indeedFeed(['R1', 'Cook']))).toMatchObject({
      format: 'xml',
      recordsPath: 'source.job',
      keyFields: ['referencenumber'],
      records: [{ title: 'Cook', city: 'Köln', description: '<p>Salt &amp; pepper</p>' }],
    });
    expect(await recordsOf(indeedFeed())).toEqual([]);
  });

  test('RSS has attributes, namespaces and repeated children', async () => {
    const rss = `<rss version="2.0" xmlns:tt="https://example.com/tt" xmlns:media="https://example.com/m"><channel><title>Jobs</title>
      <image><url>logo.png</url></image><item><guid isPermaLink="false">007</guid><title>R&amp;D &#8211;&nbsp;&amp;lt;</title>
      <media:title>Picture</media:title><category>a</category><category>b</category><enclosure url="a.pdf"/><constructor>x</constructor>
      <tt:locations><tt:location><tt:city>Oslo</tt:city></tt:location></tt:locations></item></channel></rss>`;
    const { records, keyFields } = await open(rss);
    expect([keyFields, records]).toEqual([
      ['guid'],
      [
        {
          guid: '007',
          'guid@isPermaLink': 'false',
          title: 'R&D –\u00a0&lt;',
          'media:title': 'Picture',
          category: ['a', 'b'],
          enclosure: { '@url': 'a.pdf' },
          constructor: 'x',
          locations: { location: [{ city: 'Oslo' }] },
        },
      ],
    ]);
  });

  test("Atom's XHTML stays in order", async () => {
    const atom = `<a:feed xmlns:a="http://www.w3.org/2005/Atom"><a:author><a:name>HR</a:name></a:author><a:entry><a:id>urn:1</a:id>
      <a:content type="xhtml"><div>Be <b>bold</b> &amp; kind</div></a:content></a:entry></a:feed>`;
    expect(await open(atom)).toMatchObject({
      keyFields: ['id'],
      records: [{ content: '<div>Be <b>bold</b> &amp; kind</div>' }],
    });
  });

  test.each([
    [
      '<workzag-jobs><position><id>1</id><jobDescriptions><jobDescription><name>a</name></jobDescription><jobDescription><name>b</name></jobDescription></jobDescriptions></position></workzag-jobs>',
      'workzag-jobs.position',
      1,
    ],
    [
      '<export><meta><made>today</made></meta><staff><member><no>1</no></member><member><no>2</no></member></staff></export>',
      'export.staff.member',
      2,
    ],
    ['<export><staff><member><no>1</no></member></staff></export>', 'export.staff.member', 1],
    ['<data><line no="1"/><line no="2"/></data>', 'data.line', 2],
    ['<jobs/>', undefined, 0],
  ])('the records of %s are found', async (xml, path, count) => {
    const { recordsPath, records } = await open(xml);
    expect([recordsPath, records.length]).toEqual([path, count]);
  });

  test('a declared encoding, a declared text and a path are followed', async () => {
    const xml =
      '<?xml version="1.0" encoding="ISO-8859-2"?><!DOCTYPE r SYSTEM "r.dtd" [<!ENTITY co "Acme">]><r><job><c>\xa3\xf3d\xbc &co;</c></job><user><n>1</n></user></r>';
    expect(await recordsOf(Buffer.from(xml, 'latin1'), { recordsPath: '/r/job' })).toEqual([
      { c: 'Łódź Acme' },
    ]);
  });

  test.each([
    [
      '<!DOCTYPE r [<!ENTITY x SYSTEM "secret.txt">]><r><job><a>&x;</a></job></r>',
      {},
      'external or nested XML entity',
    ],
    [
      '<!DOCTYPE r [<!ENTITY a "ha"><!ENTITY b "&a;&a;">]><r><job><a>&b;</a></job></r>',
      {},
      'external or nested XML entity',
    ],
    [
      `<!DOCTYPE r [<!ENTITY a "${'x'.repeat(2000)}">]><r><job><a>${'&a;'.repeat(2000)}</a></job></r>`,
      { maxBytes: 2 ** 20 },
      'over the limit of 1 MB',
    ],
    [indeedFeed(['R1', 'Cook']).replace('</source>', ''), {}, 'probably cut off'],
    ['<jobs>\n<job><a>R & D</a></job></jobs>', {}, 'not valid XML near line 2'],
    [`<jobs><job>${'<a>'.repeat(200)}${'</a>'.repeat(200)}</job></jobs>`, {}, 'nests deeper'],
    [
      '<Error><Code>AccessDenied</Code><Message>Request has expired</Message></Error>',
      {},
      'error report: "Request has expired"',
    ],
    ['<source><error>Quota spent</error><job><title>Cook</title></job></source>', {}, 'Quota spent'],
    [
      '<r><job><a>1</a></job><user><a>1</a></user></r>',
      {},
      'Set settings.records_path to "r.job" or "r.user"',
    ],
    [
      '<jobs><post><a>1</a></post><post><a>2</a></post></jobs>',
      { recordsPath: 'jobs.job' },
      'Set settings.records_path to "jobs.post"',
    ],
    ['<?xml version="1.0"?><html xmlns="http://www.w3.org/1999/xhtml"><body/></html>', {}, 'is HTML'],
  ])('is refused with its cause (%#)', async (xml, options, message) => {
    await expect(open(xml, options)).rejects.toThrow(message);
  });
});

describe('a workbook', () => {
  /** With its sheet's XML edited, as other programs write it. */
  async function edited(sheets, edit) {
    const parts = unzipSync(new Uint8Array(await workbook(sheets)));
    const name = 'xl/worksheets/sheet1.xml';
    return zipSync({ ...parts, [name]: new Uint8Array(strToU8(edit(Buffer.from(parts[name]).toString()))) });
  }

  test('has ISO dates, and numbers as Excel shows them', async () => {
    const rows = [
      ['Staff list'],
      [],
      [...STAFF[0], 'Remote', 'Seen'],
      [...STAFF[2], true, new Date('2024-03-15T09:30:00Z')],
    ];
    expect(await open(await workbook({ Staff: rows, Sheet2: [] }))).toMatchObject({
      format: 'xlsx',
      records: [
        {
          'Employee ID': '008',
          'Hire Date': '2021-11-01',
          Salary: '0.3',
          Remote: 'TRUE',
          Seen: '2024-03-15T09:30:00',
        },
      ],
      warnings: [expect.stringMatching('row 3 was taken as its header')],
    });
  });

  test('with several sheets asks which', async () => {
    const file = await workbook({ Staff: STAFF, Notes: [['Note'], ['Hello']] });
    await expect(open(file)).rejects.toThrow('Set settings.sheet to "Staff" or "Notes"');
    await expect(open(file, { sheet: 'Stuff' })).rejects.toThrow('has no sheet "Stuff"');
    for (const sheet of ['notes', '2']) expect(await recordsOf(file, { sheet })).toEqual([{ Note: 'Hello' }]);
  });

  test('is read despite formatting in its last cell, but not with a value there', async () => {
    const withCell = (cell) =>
      edited({ Staff: STAFF }, (xml) =>
        xml.replace('</sheetData>', `<row r="1048576">${cell}</row></sheetData>`),
      );
    expect(await recordsOf(await withCell('<c r="XFD1048576" s="0"/>'))).toHaveLength(2);
    await expect(open(await withCell('<c r="XFD1048576"><v>1</v></c>'))).rejects.toThrow('columns');
  });

  test('keeps to the size limit where cells share a text', async () => {
    const rows = [['a'], ...Array.from({ length: 100 }, () => ['x'.repeat(30_000)])];
    await expect(open(await workbook({ Staff: rows }), { maxBytes: 2 ** 20 })).rejects.toThrow(
      'over the limit',
    );
  });
});

describe('a ZIP archive', () => {
  const CSV = 'id,name\n1,Ann\n';

  test('with one file is read, whatever its system left in it', async () => {
    for (const content of [
      CSV,
      gzipSync(CSV),
      await workbook({
        Staff: [
          ['id', 'name'],
          [1, 'Ann'],
        ],
      }),
    ])
      expect(
        await recordsOf(
          zip({ 'out/': '', 'out/staff': content, '__MACOSX/out/._staff': 'x', '.DS_Store': 'x' }),
        ),
      ).toEqual([{ id: '1', name: 'Ann' }]);
  });

  test('with several asks which', async () => {
    const file = zip({ 'out/a.csv': CSV, 'out/b.csv': 'x,y\n1,2\n' });
    await expect(open(file)).rejects.toThrow('Set settings.file to "out/a.csv" or "out/b.csv"');
    expect(await recordsOf(file, { file: 'b.csv' })).toEqual([{ x: '1', y: '2' }]);
  });

  test('keeps to the size limit, also if it understates its size', async () => {
    const file = Buffer.from(zip({ 'a.csv': CSV.repeat(100_000) }));
    await expect(open(file, { maxBytes: 2 ** 20 })).rejects.toThrow('over the limit of 1 MB');
    file.writeUInt32LE(100, file.lastIndexOf('PK\x01\x02') + 24);
    await expect(open(file, { maxBytes: 2 ** 20 })).rejects.toThrow('damaged');
  });

  test.each([
    [zip({ 'a.csv': CSV }).subarray(0, 40), 'damaged or cut-off'],
    [zip({ 'a.zip': zip({ 'a.csv': CSV }) }), 'archive within an archive'],
    [zip({ mimetype: 'x', 'content.xml': '<a/>' }), 'no .xlsx workbook'],
  ])('is refused with its cause (%#)', async (file, message) => {
    await expect(open(file)).rejects.toThrow(message);
  });
});

test.each(['id,name\n1,A\0nn\n', `id,name\n1,A\0nn\n${'2,Benjamin\n'.repeat(9)}3,C\0\0\0m\n`])(
  'a NUL in a cell is read (%#)',
  async (csv) => {
    expect((await recordsOf(csv))[0]).toEqual({ id: '1', name: 'A\0nn' });
  },
);

test('XML may have a long attribute, such as a picture', async () => {
  const [job] = await recordsOf(`<jobs><job logo="${'A'.repeat(2 ** 21)}"><id>1</id></job></jobs>`);
  expect(job['@logo']).toHaveLength(2 ** 21);
});
