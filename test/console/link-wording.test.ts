import { expect, test } from '@jest/globals';
import { unzipSync, zipSync } from 'fflate';
import * as openpgp from 'openpgp';
import { parseApart } from '../../connectors/files/parse-apart.js';
import { Spool } from '../../connectors/files/spool.js';
import { noticeOfRefusal, noticeOfWarning } from '../../server/connect-links/files/wording.js';
import { rawWorkbook } from '../support/workbook.js';

const LIST = 'Staff no,Name\n71,Ann Lee\n75,Bo Chan\n';
const read = (content, options = {}) => parseApart(Spool.of(Buffer.from(content)), options);
const refusalOf = (content, options = {}) =>
  read(content, options).catch(({ message }) => noticeOfRefusal(message).code);

test('a PGP file is not called a locked workbook', async () => {
  const [ours, other] = await Promise.all(
    ['Ours', 'Other'].map((name) => openpgp.generateKey({ userIDs: [{ name }], format: 'object' })),
  );
  const message = () => openpgp.createMessage({ text: LIST });
  const encrypt = async (key) => openpgp.encrypt({ message: await message(), encryptionKeys: key.publicKey });
  const signed = await openpgp.sign({ message: await message(), signingKeys: other.privateKey });
  const fetched = { pgp: { privateKey: ours.privateKey.armor() } };
  expect([
    await refusalOf(await encrypt(ours)),
    await refusalOf(await encrypt(other), fetched),
    await refusalOf((await encrypt(ours)).repeat(2), fetched),
    await refusalOf(signed, fetched),
  ]).toEqual(['pgp_uploaded', 'pgp_other_key', 'pgp_unusable', 'pgp_unusable']);
});

test("a file's name is not taken for its fault, and a header alone is an empty list", async () => {
  expect(await refusalOf(`${LIST}1,2,3\n`, { name: 'staff_decrypted.csv' })).toBe('file_bad_row');
  expect(await refusalOf('Staff no,Name\n')).toBe('file_empty');
});

test('formulas that were never calculated are named by their column', async () => {
  const files = unzipSync(
    rawWorkbook(
      `<row><c t="str"><v>Name</v></c><c t="str"><v>Pay</v></c></row>
       <row><c t="str"><v>Ann</v></c><c><f>1+1</f><v>0</v></c></row>`,
    ),
  );
  files['xl/workbook.xml'] = Buffer.from(
    Buffer.from(files['xl/workbook.xml']).toString().replace('</sheets>', '$&<calcPr fullCalcOnLoad="1"/>'),
  );
  const { warnings } = await read(zipSync(files));
  expect(warnings.map(noticeOfWarning)).toEqual([
    { code: 'formulas_uncalculated', values: { column: 'Pay' } },
  ]);
});
