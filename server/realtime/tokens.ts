import { jwtVerify, SignJWT } from 'jose';
import type { Vault } from '../../store/vault.js';

/** Clients ask for a new one before each connection. It travels in a URL, so it should not last. */
export const TOKEN_SECONDS = 600;

// Derived from the encryption key, so that every server process accepts every other's tokens.
const keyOf = (vault: Vault) => Buffer.from(vault.digest('realtime tokens'));

export function issueToken(vault: Vault): Promise<string> {
  return new SignJWT()
    .setProtectedHeader({ alg: 'HS256' })
    .setExpirationTime(`${TOKEN_SECONDS}s`)
    .sign(keyOf(vault));
}

export function isValidToken(vault: Vault, token: string): Promise<boolean> {
  return jwtVerify(token, keyOf(vault), { algorithms: ['HS256'] }).then(
    () => true,
    () => false,
  );
}
