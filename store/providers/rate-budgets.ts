import type { RateBudgets, RatePermit } from '../../core/rate-budget.js';
import { execute, prepared, isDatabaseOutage, queryRow, type Database } from '../database.js';

/** How long the others wait for a probe that may have died with its worker. */
const PROBE_TIMEOUT = "interval '5 s'";
/** Each request would otherwise wait for a flush. A crash of Postgres may forget the last few, and the next answer corrects that. */
const WITHOUT_FLUSH = "set_config('synchronous_commit', 'off', true)";
const UNLIMITED_WINDOW_MS = 60_000;

interface Grant {
  generation: string;
  probing: boolean;
  remaining: number | null;
}

/** Failing to note what an answer said of the quota must not cost the answer. The next one says it again. */
function ignoreOutage(error: unknown): void {
  if (!isDatabaseOutage(error)) throw error;
}

/**
 * Shares a provider's quota among all integrations and workers. The first request of each window goes alone,
 * as a probe, and its headers set the budget. Later requests count it down before they are sent, so requests
 * in flight are paid for, and their headers can only lower it, as when another client spends the same quota.
 */
export function rateBudgets(db: Database): RateBudgets {
  function permit(key: string, { generation, probing: isProbe, remaining: counted }: Grant): RatePermit {
    return {
      async settle(window) {
        if (!isProbe && typeof window === 'string') return;
        const { remaining, resetsInMs } =
          typeof window === 'object'
            ? window
            : { remaining: null, resetsInMs: window === 'no limit' ? UNLIMITED_WINDOW_MS : 0 };
        // It tells nothing that was not counted already.
        if (!isProbe && counted !== null && remaining && remaining >= counted) return;
        await execute(
          db,
          `update syncline.rate_budgets set probing = false,
             remaining = case when probing then $3::int else least(remaining, $3) end,
             resets_at = case when probing or remaining is null or $3 = 0 then clock_timestamp() + $4 * interval '1 ms' else resets_at end
           where key = $1 and generation = $2 and (probing or remaining is null or remaining > $3 or $3 = 0)`,
          [
            key,
            generation,
            remaining === null ? null : Math.min(Math.floor(remaining), 2 ** 31 - 1),
            resetsInMs,
          ],
        ).catch(ignoreOutage);
      },
    };
  }

  return {
    async acquire(key) {
      const granted = await queryRow<Grant>(
        db,
        prepared(`insert into syncline.rate_budgets as budget values ($1, 0, true, 0, now() + ${PROBE_TIMEOUT})
         on conflict (key) do update set
           generation = budget.generation + (budget.resets_at <= now())::int,
           probing = budget.resets_at <= now(),
           remaining = case when budget.resets_at <= now() then 0 else budget.remaining - 1 end,
           resets_at = case when budget.resets_at <= now() then excluded.resets_at else budget.resets_at end
         where budget.resets_at <= now() or budget.remaining is distinct from 0
         returning generation, probing, remaining, ${WITHOUT_FLUSH}`),
        [key],
      );
      if (granted) return permit(key, granted);
      const wait = await queryRow<{ waitMs: number; probing: boolean }>(
        db,
        `select probing, case when remaining = 0 then greatest(0, ceil(extract(epoch from resets_at - now()) * 1000)) else 0 end::float8 as "waitMs"
         from syncline.rate_budgets where key = $1`,
        [key],
      );
      return wait ?? { waitMs: 0, probing: false };
    },

    async block(key, ms) {
      await execute(
        db,
        `update syncline.rate_budgets set generation = generation + 1, probing = false, remaining = 0,
           resets_at = greatest(now() + $2 * interval '1 ms', case when remaining = 0 and not probing then resets_at end)
         where key = $1`,
        [key, ms],
      ).catch(ignoreOutage);
    },
  };
}
