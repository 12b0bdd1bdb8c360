import { jwtVerify, SignJWT } from 'jose';
import type { Vault } from '../../store/access/vault.js';

/** Clients ask for a new one before each connection. It travels in a URL, so it should not last. */
export const TOKEN_SECONDS = 600;

// Derived from the encryption key, so that every server process accepts every other's tokens.
const PURPOSE = 'realtime tokens';

export function issueToken(vault: Vault, keyId: string): Promise<string> {
  const token = new SignJWT()
    .setProtectedHeader({ alg: 'HS256' })
    .setSubject(keyId)
    .setExpirationTime(`${TOKEN_SECONDS}s`);
  return token.sign(Buffer.from(vault.digest(PURPOSE)));
}

/** The id of the API key or the person's session that a valid token was issued to. */
export function keyIdOfToken(vault: Vault, token: string): Promise<string | undefined> {
  const checks = vault
    .digests(PURPOSE)
    .map((key) => jwtVerify(token, Buffer.from(key), { algorithms: ['HS256'] }));
  return Promise.any(checks).then(
    ({ payload }) => payload.sub,
    () => undefined,
  );
}
