import { DAY, durationMs } from '../duration.js';
import {
  abandonListing,
  type FetchMode,
  type Integration,
  type ModelState,
  type Progress,
} from './integration.js';
import type { Hint, SyncRequest } from './requests.js';
import { TRIGGERS, type Trigger } from './runs.js';
import { timersOf } from './timers.js';

/** Which of the provider's change notices concern a model, besides its own name. */
export interface Watchlist {
  /** An incremental fetch finds these. */
  tracked?: readonly string[];
  /** These are embedded in the model's rows, but only a full fetch finds their edits. */
  untracked?: readonly string[];
}

export interface RunPlan {
  progress: Progress;
  models: ModelState[];
  /** The models that the requests and timers named, as against work left by earlier runs. */
  asked: string[];
  /** Absent when there is nothing to fetch. */
  run?: { trigger: Trigger; models: string[] };
}

/** Merges the stored requests and the timers that are due into at most one run. */
export function planRun(input: {
  integration: Integration;
  models: readonly ModelState[];
  requests: readonly SyncRequest[];
  /** For every model of the provider, synced or not. */
  watchlists: Readonly<Record<string, Watchlist>>;
  now: number;
  /** Timers that are due wait while a run is open. */
  isMidRun?: boolean;
}): RunPlan {
  const { integration, requests, watchlists, now } = input;
  const progress = { ...integration.progress };
  const models = input.models.map((state) => ({ ...state }));
  const triggers = new Set<Trigger>();
  const asked = new Set<string>();
  const catchUpGap = durationMs(integration.config.catch_up_every);

  const named = (names: string[]) => models.filter(({ model }) => names.includes(model));

  function want(state: ModelState, mode: FetchMode, trigger: Trigger): void {
    if (mode === 'full') Object.assign(state, abandonListing(state), { catchUpAt: null });
    if (state.wanted !== 'full') state.wanted = mode;
    asked.add(state.model);
    triggers.add(trigger);
  }

  function catchUpWithin(state: ModelState, gap: number): void {
    if (state.wanted === 'full') return;
    state.catchUpAt = Math.min(
      state.catchUpAt ?? Infinity,
      Math.max(now, (state.fullySyncedAt ?? now) + gap),
    );
  }

  function wantAll(mode: FetchMode, trigger: Trigger): void {
    for (const state of models) {
      want(state, (state.held || state.isRechecking) && trigger !== 'webhook' ? 'full' : mode, trigger);
      // Nothing says whether a nested edit is hiding, so look for one, but rarely.
      if (watchlists[state.model]?.untracked?.length) catchUpWithin(state, Math.max(catchUpGap, DAY));
    }
    progress.polledAt = now;
    if (mode === 'full') progress.resyncedAt = now;
  }

  function follow({ changed = [], again = [], removed = [], reread = [], notice, againInMs }: Hint): void {
    for (const state of named([...again, ...[...removed, ...reread].map(({ model }) => model)]))
      want(state, 'changes', 'webhook');
    if (againInMs !== undefined) for (const state of models) state.catchUpAt = now + againInMs;
    if (notice !== undefined && progress.notice?.kind !== 'disconnected')
      progress.notice = notice && { ...notice, at: now };
    if (changed === 'unknown' || changed.some((name) => !isWatched(name, watchlists)))
      wantAll('changes', 'webhook');
    if (changed === 'unknown') return;
    for (const state of models) {
      const { tracked = [], untracked = [] } = watchlists[state.model] ?? {};
      const waitsForProvider = state.problem?.kind === 'not_ready';
      if (changed.some((name) => waitsForProvider || name === state.model || tracked.includes(name)))
        want(state, 'changes', 'webhook');
      if (changed.some((name) => untracked.includes(name))) catchUpWithin(state, catchUpGap);
    }
  }

  for (const request of requests) {
    if (request.kind === 'create') wantAll('full', 'initial');
    if (request.kind === 'sync') wantAll(request.full ? 'full' : 'changes', 'manual');
    if (request.kind === 'webhook') follow(request.hint);
    if (request.kind === 'confirm')
      for (const state of named(request.models)) want(state, 'full', 'confirmation');
    if (request.kind === 'reconfigure') {
      for (const state of named(request.refetch)) want(state, 'full', 'reconfigure');
      for (const state of models) if (state.problem) want(state, 'changes', 'reconfigure');
    }
    if (request.kind === 'resume') {
      progress.notice = null;
      wantAll('changes', 'resume');
    }
  }

  for (const { trigger, at } of timersOf({ ...integration, progress }, models)) {
    if (at > now || input.isMidRun) break;
    if (trigger === 'schedule') wantAll('changes', trigger);
    if (trigger === 'full_resync') wantAll('full', trigger);
    if (trigger === 'catch_up')
      for (const state of models) if ((state.catchUpAt ?? Infinity) <= now) want(state, 'full', trigger);
    if (trigger === 'retry') {
      progress.retryAt = null;
      triggers.add(trigger);
    }
  }

  // Work left by earlier runs rides along, except what the provider refused: that waits to be asked for.
  const due = models.filter(
    (state) =>
      asked.has(state.model) || ((state.wanted ?? state.listing) && state.problem?.kind !== 'rejected'),
  );
  const trigger = TRIGGERS.find((candidate) => triggers.has(candidate));
  return {
    progress,
    models,
    asked: [...asked],
    run: trigger && due.length > 0 ? { trigger, models: due.map(({ model }) => model) } : undefined,
  };
}

function isWatched(name: string, watchlists: Readonly<Record<string, Watchlist>>): boolean {
  return Object.entries(watchlists).some(
    ([model, { tracked, untracked }]) =>
      model === name || tracked?.includes(name) || untracked?.includes(name),
  );
}
