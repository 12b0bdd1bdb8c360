import { beforeAll, expect, test } from '@jest/globals';
import * as openpgp from 'openpgp';
import { openRecordFile } from '../../../connectors/files/open-file.js';

const CSV = `id,name,team\n${Array.from({ length: 40 }, (_, at) => `${at},Ann,Sales\n`).join('')}`;
let own;
let other;
beforeAll(async () => {
  const options = { type: 'rsa', rsaBits: 2048, userIDs: [{ name: 'Test' }], format: 'object' };
  [own, other] = await Promise.all([0, 1].map(async () => (await openpgp.generateKey(options)).privateKey));
});

const message = () => openpgp.createMessage({ binary: Buffer.from(CSV) });
const encrypt = async (key, options = {}) =>
  openpgp.encrypt({ message: await message(), encryptionKeys: key, ...options });
const open = (file, allowsLegacy = false) =>
  openRecordFile(Buffer.from(file), { pgp: { privateKey: own.armor(), allowsLegacy } });

test('a file for the signing key is read only if that is allowed', async () => {
  // Old tools take the primary key, whatever it is for.
  const misused = own.toPublic();
  misused.getEncryptionKey = async () => misused;
  const file = await encrypt(misused);
  await expect(open(file)).rejects.toThrow('encrypts to a signing key, set settings.allow_legacy_pgp');
  expect((await open(file, true)).records).toHaveLength(40);
});

test.each([false, true])(
  'a file for another key is named so, with the recipient hidden: %s',
  async (wildcard) => {
    await expect(open(await encrypt(other, { wildcard }))).rejects.toThrow(
      "is not encrypted to this feed's PGP key",
    );
    expect((await open(await encrypt(own, { wildcard }))).records).toHaveLength(40);
  },
);

test('two messages in one file are not taken for the first', async () => {
  await expect(open((await encrypt(own)) + (await encrypt(own)))).rejects.toThrow('several PGP messages');
});

test.each([
  ['as text', () => openpgp.createCleartextMessage({ text: CSV }), 'armored'],
  ['armoured', message, 'armored'],
  ['binary', message, 'binary'],
])('a file that is only signed is refused: %s', async (_name, content, format) => {
  const file = await openpgp.sign({ message: await content(), signingKeys: other, format });
  await expect(open(file)).rejects.toThrow('signed with PGP, but not encrypted');
});
