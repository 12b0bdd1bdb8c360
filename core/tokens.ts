/** Times are epoch milliseconds. */
export interface Tokens {
  accessToken: string;
  refreshToken?: string;
  /** A little before the provider stops taking the access token. */
  staleAt: number;
  renewedAt: number;
}

/** One integration's OAuth tokens, shared by all processes. `grant` names what they were first granted for. */
export interface TokenStore {
  read(grant: string): Promise<Tokens | undefined>;
  /** One `change` runs at a time, anywhere, and its result is stored before this resolves. */
  update(grant: string, change: (current: Tokens | undefined) => Promise<Tokens>): Promise<Tokens>;
}

/** `update` gave up waiting for the changes before it. */
export class TokenBusyError extends Error {}
