import { OutcomeUnknown, ProviderError, RateLimitWait } from '../../connectors/engine/errors.js';
import type { Step } from '../../connectors/engine/writes.js';
import { MINUTE, SECOND } from '../../core/duration.js';
import type { Journal } from '../../core/writes.js';

/** A request that has not been answered by then is cut off, so that it cannot land after the search for it has ended. */
const SEND_LIMIT_MS = 2 * MINUTE;

/** The request left no trace so far, and it is too early to tell. */
export class LookAgain extends Error {
  constructor(readonly waitMs: number) {
    super('Looking for the effect of a request');
  }
}

/** Only a person can tell whether the request took effect. */
export class Undecidable extends Error {}

interface Ledger {
  journal: Journal;
  settleMs: number;
  save(): Promise<void>;
  now(): number;
  cutOff(): void;
}

/** Runs a step at most once: its intent is on record before it is sent, and an open intent is looked up first. */
export async function runStep<Result, Before>(
  ledger: Ledger,
  name: string,
  step: Step<Result, Before>,
): Promise<Result> {
  const { journal } = ledger;
  if (Object.hasOwn(journal.done, name)) return journal.done[name] as Result;

  const { intent } = journal;
  const found = intent?.step === name ? await lookUp(step, intent, ledger) : undefined;
  const result = found === undefined ? await send(ledger, name, step) : found;
  Object.assign(journal, { done: { ...journal.done, [name]: result }, intent: undefined, faults: undefined });
  await ledger.save();
  return result;
}

/** Undefined if the request certainly had no effect. */
async function lookUp<Result, Before>(
  step: Step<Result, Before>,
  intent: NonNullable<Journal['intent']>,
  ledger: Ledger,
): Promise<Result | undefined> {
  // Taken first, since only a search that begins after the wait proves an absence.
  const waited = ledger.now() - intent.at;
  const found = await step.lookUp?.(intent.before as Before);
  if (found !== undefined) return found;
  if (step.lookUp && waited < ledger.settleMs)
    throw new LookAgain(Math.min(Math.max(waited, SECOND), ledger.settleMs - waited));
  if (!step.trustsAbsence) throw new Undecidable('The provider shows no trace of it, which proves nothing.');
  return undefined;
}

async function send<Result, Before>(
  ledger: Ledger,
  name: string,
  step: Step<Result, Before>,
): Promise<Result> {
  const { journal } = ledger;
  journal.intent = undefined;
  const before = (await step.prepare?.()) as Before;
  const deadline = setTimeout(() => ledger.cutOff(), SEND_LIMIT_MS);
  try {
    journal.intent = { step: name, before, at: ledger.now() };
    await ledger.save();
    return await step.send(before);
  } catch (error) {
    const hadNoEffect =
      error instanceof RateLimitWait ||
      (error instanceof ProviderError && !(error instanceof OutcomeUnknown));
    if (hadNoEffect) journal.intent = undefined;
    throw error;
  } finally {
    clearTimeout(deadline);
  }
}
