import type { Environment } from '../client/temporal.js';
import { isUntrustedCertificate } from '../connectors/http/certificates.js';
import { codeOf, InputError, messageOf } from '../core/errors.js';
import type { Database } from '../store/database.js';

const VERIFIED = '`sslmode=verify-full&sslrootcert=FILE`';
const UNVERIFIED = '`sslmode=require&uselibpqcompat=true`';

/** `pg` takes these modes for `verify-full`, and says so in a long warning that is no JSON line. */
export function withExplicitSslMode(env: Environment): Environment {
  const explicit = (url?: string) =>
    url?.includes('uselibpqcompat=true')
      ? url
      : url?.replace(/([?&]sslmode=)(prefer|require|verify-ca)(?=&|$)/, '$1verify-full');
  const urls = ['DATABASE_URL', 'DATABASE_DIRECT_URL'].filter((name) => env[name]);
  return { ...env, ...Object.fromEntries(urls.map((name) => [name, explicit(env[name])])) };
}

function remedyFor(error: unknown, variable: string): string {
  const [code, message] = [codeOf(error), messageOf(error)];
  if (isUntrustedCertificate(error))
    return `Put ${VERIFIED} into ${variable}, with the PEM file of the database's CA. To encrypt without verifying the server, put ${UNVERIFIED}.`;
  if (code === 'ERR_TLS_CERT_ALTNAME_INVALID')
    return `Use the certificate's name as the host in ${variable}. To verify the CA alone, put \`sslmode=verify-ca&uselibpqcompat=true&sslrootcert=FILE\`.`;
  if (/no encryption|SSL off|(SSL|TLS).* required|connection is insecure/i.test(message))
    return `The server may demand TLS. Put ${VERIFIED} into ${variable}, or ${UNVERIFIED} to encrypt without verifying it.`;
  if (/does not support SSL/.test(message))
    return `Turn TLS on at the server, or put \`sslmode=disable\` into ${variable}.`;
  if ((error as NodeJS.ErrnoException).syscall === 'open')
    return `Check the files that \`sslrootcert\`, \`sslcert\` and \`sslkey\` name in ${variable}.`;
  return `Check ${variable}, and that the server is running.`;
}

/** `variable` is where the URL came from. */
export async function assertReachable(db: Database, variable = 'DATABASE_URL'): Promise<void> {
  try {
    await db.query('select');
  } catch (error) {
    throw new InputError(`Cannot use Postgres: ${messageOf(error)}. ${remedyFor(error, variable)}`);
  }
}
