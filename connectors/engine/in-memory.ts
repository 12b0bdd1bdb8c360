import type { RateBudgets } from '../../core/rate-budget.js';
import type { Tokens, TokenStore } from '../../core/tokens.js';

/** For requests that go one at a time. */
export function budgetsInMemory(): RateBudgets {
  const windows = new Map<string, { remaining: number; endsAt: number }>();
  return {
    acquire(key) {
      const open = windows.get(key);
      const current = open && open.endsAt > Date.now() ? open : undefined;
      if (current?.remaining === 0)
        return Promise.resolve({ waitMs: current.endsAt - Date.now(), probing: false });
      return Promise.resolve({
        settle(window) {
          if (typeof window === 'object')
            windows.set(key, {
              remaining: Math.min(window.remaining, current ? current.remaining - 1 : Infinity),
              endsAt: current?.endsAt ?? Date.now() + window.resetsInMs,
            });
          return Promise.resolve();
        },
      });
    },
    block: (key, ms) => Promise.resolve(void windows.set(key, { remaining: 0, endsAt: Date.now() + ms })),
  };
}

export function tokensInMemory(held?: Tokens): TokenStore {
  return { read: () => Promise.resolve(held), update: async (_grant, change) => (held = await change(held)) };
}
