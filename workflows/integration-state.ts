import type { SyncStep } from '../core/integrations/step.js';
import type { Wake } from './long-running.js';
import { dataChangedSignal, SIGNAL_FOR } from './messages/integration.js';

/** All that the workflow knows. It is carried whole through continue-as-new. */
export interface WorkflowState {
  /** The names of signals not yet acted on. A repeat merges with the first. */
  pending: string[];
  last: SyncStep | null;
  lastEndedAt: number;
  /** How long after a run further webhooks are left to gather. */
  cooldownMs: number;
  /** When next to look after the refresh token, if there is one. */
  keepAliveAt: number;
}

export const KEEP_ALIVE = 'the token keep-alive';

const FIRST_COOLDOWN_MS = 1000;
const LONGEST_COOLDOWN_MS = 15_000;

export function initialState(): WorkflowState {
  return { pending: [], last: null, lastEndedAt: 0, cooldownMs: 0, keepAliveAt: 0 };
}

export function raise(state: WorkflowState, signal: string): void {
  if (!state.pending.includes(signal)) state.pending.push(signal);
}

export function recordStep(state: WorkflowState, step: SyncStep, now: number): void {
  // A lone webhook is served at once. Only a burst, which shows as several in one run, slows the runs down.
  const inBurst = step.webhooksServed > 1;
  state.cooldownMs = inBurst
    ? Math.min(LONGEST_COOLDOWN_MS, Math.max(FIRST_COOLDOWN_MS, state.cooldownMs * 2))
    : 0;
  state.last = step;
  state.lastEndedAt = now;
  for (const kind of step.backlog) raise(state, SIGNAL_FOR[kind].name);
}

/** When the workflow next has something to do, and why. */
export function nextWake(state: WorkflowState): Wake {
  const sync = nextSync(state);
  // Whatever the state: a pause or a fault must not cost the customer's consent.
  const keepsAliveFirst = state.last?.needsKeepAlive && state.keepAliveAt <= (sync.at ?? Infinity);
  return keepsAliveFirst ? { at: state.keepAliveAt, why: KEEP_ALIVE } : sync;
}

function nextSync({ pending, last, lastEndedAt, cooldownMs }: WorkflowState): Wake {
  const commands = pending.filter((signal) => signal !== dataChangedSignal.name);
  if (!last) return { at: 0, why: 'start' };
  if (commands.length > 0) return { at: 0, why: commands.join(', ') };
  if (last.unfinished) {
    const { model, waitMs } = last.unfinished;
    return { at: lastEndedAt + waitMs, why: waitMs > 0 ? `the rate limit, at ${model}` : `more of ${model}` };
  }
  if (last.state === 'PAUSED') return { at: null, why: 'resume' };

  const timer = last.nextRun && { at: last.nextRun.at, why: last.nextRun.trigger.replace('_', ' ') };
  const webhooks = pending.length > 0 && { at: cooldownMs && lastEndedAt + cooldownMs, why: 'webhooks' };
  if (webhooks && (!timer || webhooks.at < timer.at)) return webhooks;
  return timer ?? { at: null, why: 'a webhook or an operator' };
}
