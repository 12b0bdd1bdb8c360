/** What a sign-in must remember waits in the browser, sealed, so that any server can go on with it. */
import type { FastifyReply, FastifyRequest } from 'fastify';
import { UnreadableSecretError, type Vault } from '../../../store/access/vault.js';

export interface CookieKind {
  name: string;
  path: string;
  lifetimeMs: number;
}

// Lax, since the browser comes back from the provider's site.
const attributes = (path: string, seconds: number) =>
  `Max-Age=${seconds}; Path=${path}; HttpOnly; SameSite=Lax`;

export function setSealed(
  reply: FastifyReply,
  vault: Vault,
  { name, path, lifetimeMs }: CookieKind,
  value: unknown,
  isSecure: boolean,
): void {
  const sealed = vault.seal({ value, until: Date.now() + lifetimeMs }, name);
  const secure = isSecure ? '; Secure' : '';
  void reply.header('set-cookie', `${name}=${sealed}; ${attributes(path, lifetimeMs / 1000)}${secure}`);
}

/** Reads it and clears it. Undefined if it is missing, expired or not ours. */
export function takeSealed<T>(
  request: FastifyRequest,
  reply: FastifyReply,
  vault: Vault,
  { name, path }: CookieKind,
): T | undefined {
  const cookie = request.headers.cookie?.split(/; */).find((pair) => pair.startsWith(`${name}=`));
  if (!cookie) return undefined;
  void reply.header('set-cookie', `${name}=; ${attributes(path, 0)}`);
  try {
    const { value, until } = vault.open<{ value: T; until: number }>(cookie.slice(name.length + 1), name);
    return until > Date.now() ? value : undefined;
  } catch (error) {
    if (error instanceof UnreadableSecretError) return undefined;
    throw error;
  }
}
