import { randomBytes } from 'node:crypto';

/** Opaque tokens that stand for state kept by the server. */
export class Cursors<State> {
  private readonly states = new Map<string, State>();

  /** Ends in `=`, which survives only if the client leaves it alone or encodes it exactly once. */
  issue(state: State): string {
    const token = `${randomBytes(17).toString('base64url')}=`;
    this.states.set(token, state);
    return token;
  }

  read(token: string): State | undefined {
    return this.states.get(token);
  }

  /** Every token issued so far stops working. */
  expire(): void {
    this.states.clear();
  }
}
