/** On Linux, Chromium takes further CAs only from an NSS database in the home folder. */
import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { cp, mkdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { rootCertificates } from 'node:tls';
import { promisify } from 'node:util';
import { TRUST_THE_CA } from '../../connectors/http/certificates.js';

export const TRUST_THE_CA_IN_BROWSER = `${TRUST_THE_CA}, and install certutil (on Debian, "apt-get install libnss3-tools").`;

const DATABASE = '.pki/nssdb';
const withoutSpace = (pem: string): string => pem.replace(/\s/g, '');

/** Has a browser whose home is `home` trust the CAs of NODE_EXTRA_CA_CERTS. False if there is nothing to add. */
export async function trustPrivateCas(home: string, env = process.env): Promise<boolean> {
  if (!env.NODE_EXTRA_CA_CERTS || process.platform !== 'linux') return false;
  const bundle = await readFile(env.NODE_EXTRA_CA_CERTS, 'utf8');
  // The file is often a system's whole bundle, and each import takes time.
  const known = new Set(rootCertificates.map(withoutSpace));
  const added = (bundle.match(/-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g) ?? []).filter(
    (pem) => !known.has(withoutSpace(pem)),
  );
  if (added.length === 0) return false;

  const folder = join(home, DATABASE);
  const certutil = (...args: string[]) =>
    promisify(execFile)('certutil', ['-d', 'sql:.', ...args], { cwd: folder, timeout: 20_000 });
  await mkdir(folder, { recursive: true });
  const usersOwn = join(env.HOME ?? home, DATABASE);
  if (existsSync(join(usersOwn, 'cert9.db'))) await cp(usersOwn, folder, { recursive: true });
  else await certutil('-N', '--empty-password');
  await Promise.all(added.map((pem, index) => writeFile(join(folder, `${index}.pem`), pem)));
  const commands = added.map((_pem, index) => `-A -n syncline-${index} -t C,, -a -i ${index}.pem\n`);
  await writeFile(join(folder, 'commands'), commands.join(''));
  await certutil('-B', '-i', 'commands');
  return true;
}
