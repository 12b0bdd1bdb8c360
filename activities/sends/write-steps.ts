import { OutcomeUnknown, ProviderError, RateLimitWait } from '../../connectors/engine/errors.js';
import type { Step } from '../../connectors/engine/writes.js';
import { SECOND } from '../../core/duration.js';
import { FIRST_IN_LINE } from '../../core/sends/lifecycle.js';
import type { Journal } from '../../core/writes.js';
import { saveWrite, type ClaimedWrite } from '../../store/writes/writes.js';
import type { Sender } from './send-once.js';

/** The request left no trace so far, and it is too early to tell. */
export class LookAgain extends Error {
  constructor(readonly waitMs: number) {
    super('Looking for the effect of a request');
  }
}

/** Only a person can tell whether the request took effect. */
export class Undecidable extends Error {}

/** A write in the hands of an attempt. */
export interface Sending {
  sender: Sender;
  write: ClaimedWrite;
}

/** Runs a step at most once: its intent is on record before it is sent, and an open intent is looked up first. */
export async function runStep<Result, Before>(
  sending: Sending,
  name: string,
  step: Step<Result, Before>,
  providerTitle: string,
): Promise<Result> {
  const { sender, write } = sending;
  const { journal } = write;
  if (Object.hasOwn(journal.done, name)) return journal.done[name] as Result;

  const { intent } = journal;
  const found =
    intent?.step === name && !(step.isIdempotent ?? step.isRepeatable)
      ? await lookUp(sender, step, intent, providerTitle)
      : undefined;
  const result = found === undefined ? await send(sending, name, step) : found;
  Object.assign(journal, { done: { ...journal.done, [name]: result }, intent: undefined });
  write.progress = FIRST_IN_LINE;
  await sender.record(({ tx }) => saveWrite(tx, sender.deps.vault, write));
  return result;
}

/** Undefined if the request certainly had no effect. */
async function lookUp<Result, Before>(
  { deps, now }: Sender,
  step: Step<Result, Before>,
  intent: NonNullable<Journal['intent']>,
  providerTitle: string,
): Promise<Result | undefined> {
  if (!step.lookUp) throw new Undecidable(`${providerTitle} cannot be asked whether it arrived.`);
  const { writeSettleMs: settleMs } = deps.settings;
  // Taken first, since only a search that begins after the wait proves an absence.
  const waited = now() - intent.at;
  const found = await step.lookUp(intent.before as Before);
  if (found !== undefined) return found;
  if (waited < settleMs) throw new LookAgain(Math.min(Math.max(waited, SECOND), settleMs - waited));
  if (!step.trustsAbsence)
    throw new Undecidable(`${providerTitle} shows no trace of it, which proves nothing.`);
  return undefined;
}

async function send<Result, Before>(
  { sender, write }: Sending,
  name: string,
  step: Step<Result, Before>,
): Promise<Result> {
  const { journal } = write;
  journal.intent = undefined;
  const before = (await step.prepare?.()) as Before;
  try {
    await sender.recordIntent(({ tx }) => {
      journal.intent = { step: name, before, at: sender.now() };
      return saveWrite(tx, sender.deps.vault, write);
    });
    return await step.send(before);
  } catch (error) {
    const hadNoEffect =
      error instanceof RateLimitWait ||
      (error instanceof ProviderError && !(error instanceof OutcomeUnknown));
    if (hadNoEffect) journal.intent = undefined;
    throw error;
  } finally {
    sender.answered();
  }
}
