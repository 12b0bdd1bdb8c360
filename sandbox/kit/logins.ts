import { randomUUID } from 'node:crypto';
import type { SandboxRequest } from './http.js';
import { bearerOf } from './requests.js';

export interface LoginControls {
  /** By password or at the token endpoint. */
  failedLogins(): number;
  expireTokens(): void;
}

/** Bearer tokens that last until a test ends them, and a count of failed logins. */
export function createLogins() {
  const tokens = new Set<string | undefined>();
  let failures = 0;
  const controls: LoginControls = { failedLogins: () => failures, expireTokens: () => tokens.clear() };
  return {
    controls,
    issueToken(): string {
      const token = randomUUID();
      tokens.add(token);
      return token;
    },
    hasValidToken: (request: SandboxRequest) => tokens.has(bearerOf(request)),
    countFailure: () => void failures++,
  };
}
