/** What is stored of one employee's lifecycle, and when it is next looked at. */
import { addDays, type Day } from '../days.js';
import {
  ASPECTS,
  hasDateAhead,
  identityOf,
  MOVE_FIELDS,
  positionOn,
  type Facts,
  type Position,
} from './facts.js';
import { advance, baselineOf, closesAccess, UNKNOWN, type Step, type Told, type Turn } from './lifecycle.js';

interface Notice {
  of: Turn;
  on: Day;
  daysAhead: number;
}

export interface Tracker {
  facts: Facts;
  told: Told;
  /** The latest day that it has seen. A new time zone may turn the calendar back, which undoes nothing. */
  day: Day;
  /** When the edit came whose events are owed. */
  seenOn?: Day;
  /** Those that were sent, and whose day is ahead. */
  notices: Notice[];
  /** They were erased on request. If that is lifted, their return is no news. */
  isErased?: boolean;
}

export interface Calendar {
  today: Day;
  /** How many days ahead endpoints want notice. */
  noticeDays: readonly number[];
}

export interface Owed {
  steps: Step[];
  notices: Notice[];
  withdrawn: (Notice & { newDay: Day | null })[];
}

const LAST_DAY = '9999-01-01';
const later = (a: Day, b: Day) => (a > b ? a : b);

/** `known` is what the list showed of them, if it had them. */
export function newTracker(known: Facts | undefined, facts: Facts, today: Day): Tracker {
  return { facts: known ?? facts, told: known ? baselineOf(known, today) : UNKNOWN, day: today, notices: [] };
}

/** Takes an edit at the provider. What follows from it is owed until `settle`, so one that is undone first sends nothing. */
export function withEdit(tracker: Tracker, given: Facts, today: Day): Tracker {
  if (tracker.isErased) return newTracker(given, given, today);
  const day = later(tracker.day, today);
  // A rehire may overwrite a leaving that is still owed, as after an outage.
  const passed = [tracker.facts.end, tracker.facts.formerEnd].find((end) => end && end < day);
  const formerEnd = given.formerEnd ?? (passed && passed < (given.start ?? '') ? passed : null);
  const facts = { ...given, formerEnd };
  const { told, steps } = advance(tracker.told, facts, day);
  if (steps.length === 0) return { ...tracker, facts, day, told, seenOn: undefined };
  return { ...tracker, facts, day, seenOn: tracker.seenOn ?? day };
}

/** Takes what a new mapping, new settings or an erasure make of them. That is no news, but what was owed stays owed. */
export function withRebuild(tracker: Tracker, facts: Facts, today: Day): Tracker {
  const day = later(tracker.day, today);
  const before = tracker.facts;
  const isOwed = advance(tracker.told, before, day).steps.some(({ type }) => type !== 'employee_moved');
  const isSame = (['isListed', 'status', 'start', 'end'] as const).every((key) => before[key] === facts[key]);
  const told = { ...(isSame || isOwed ? tracker.told : baselineOf(facts, day)) };
  if (isOwed && before.start !== facts.start && told.joined) {
    told.joined = { on: facts.start, isDated: facts.start !== null, wasSent: false };
    told.start = facts.start;
  }

  const [was, is] = [positionOn(before, day), positionOn(facts, day)];
  const owedMoves = ASPECTS.filter((aspect) => {
    const [known, old, rebuilt] = [tracker.told, was, is].map(
      (one) => one?.position && identityOf(one.position, aspect),
    );
    return known !== undefined && rebuilt && known !== old;
  });
  const kept = owedMoves.flatMap((aspect) =>
    MOVE_FIELDS[aspect].map((field) => [field, tracker.told.position?.[field]]),
  );
  told.position = { ...(is ?? facts).position, ...Object.fromEntries(kept) } as Position;
  // It may hold what has been erased.
  told.move = undefined;
  told.since = owedMoves.length > 0 ? tracker.told.since : is?.since;
  const notices = tracker.notices.filter(({ on }) => [facts.start, facts.end, facts.formerEnd].includes(on));
  return { facts, told, day, notices, seenOn: tracker.seenOn };
}

/** Returns the events that are owed today, and the tracker once they are sent. */
export function settle(tracker: Tracker, { today, noticeDays }: Calendar): { tracker: Tracker; owed: Owed } {
  const day = later(tracker.day, today);
  const { told, steps } = advance(tracker.told, tracker.facts, day, tracker.seenOn);
  const ahead = turnsAhead({ ...tracker, told });
  const isAmong = (turns: { type: string; on: Day }[], { of, on }: Notice) =>
    turns.some((turn) => turn.type === of && turn.on === on);
  const standing = tracker.notices.filter((notice) => isAmong(ahead, notice));
  const withdrawn = tracker.notices
    .filter((notice) => !standing.includes(notice) && !isAmong(steps, notice))
    .map((notice) => ({
      ...notice,
      newDay: [...steps, ...ahead].find(({ type }) => type === notice.of)?.on ?? null,
    }));
  const notices = unsentNotices(ahead, standing, noticeDays).filter((notice) => dayOfNotice(notice) <= day);
  return {
    tracker: { ...tracker, told, day, seenOn: undefined, notices: [...standing, ...notices] },
    owed: { steps, notices, withdrawn },
  };
}

function turnsAhead({ told, facts }: Tracker): { type: Turn; on: Day }[] {
  return advance(told, facts, LAST_DAY).steps.flatMap(({ type, on }) =>
    (type === 'employee_joined' || type === 'employee_left') && on !== LAST_DAY ? { type, on } : [],
  );
}

function unsentNotices(
  ahead: { type: Turn; on: Day }[],
  sent: Notice[],
  noticeDays: readonly number[],
): Notice[] {
  return ahead
    .flatMap(({ type, on }) => noticeDays.map((daysAhead) => ({ of: type, on, daysAhead })))
    .filter(({ of, daysAhead }) => !sent.some((other) => other.of === of && other.daysAhead === daysAhead));
}

const dayOfNotice = ({ on, daysAhead }: Notice) => addDays(on, -daysAhead);

export interface Schedule {
  /** The first day on which an event is owed. */
  dueOn: Day | null;
  /** The same for one that the deletion guard judges: it closes an account, or `isReturn`. */
  guardedOn: Day | null;
  /** They left long ago, and are back without a new start date. A lost column or permission looks the same. */
  isReturn: boolean;
  /** The effective dates of what has yet to be sent. */
  joinsOn: Day | null;
  leavesOn: Day | null;
}

/** A leaving that was sent this recently may be put right without a hold. */
const CORRECTION_DAYS = 30;

function returnsUndated({ told: before }: Tracker, { told, facts, day }: Tracker): boolean {
  const { left } = before;
  if (!left || before.isEmployed || !told.isEmployed || facts.end !== null) return false;
  const isRecent = left.wasSent && (left.on ?? '') >= addDays(day, -CORRECTION_DAYS);
  return !isRecent && (facts.start === null || facts.start === before.start);
}

export function scheduleOf(given: Tracker, calendar: Calendar): Schedule {
  const { tracker, owed } = settle(given, calendar);
  const { day, facts, told, notices } = tracker;
  const ahead = turnsAhead(tracker);
  const dayOfTurn = ({ type, on }: (typeof ahead)[number]) =>
    type === 'employee_left' ? addDays(on, 1) : on;
  const [dueOn = null] = [
    ...(owed.steps.length + owed.notices.length + owed.withdrawn.length > 0 ? [day] : []),
    ...ahead.map(dayOfTurn),
    ...unsentNotices(ahead, notices, calendar.noticeDays).map(dayOfNotice),
    ...(told.isEmployed ? facts.titles.flatMap(({ on }) => (on > day ? on : [])) : []),
  ].sort();
  const leaving = ahead.find(({ type }) => type === 'employee_left');
  const closesNow = !told.isEmployed && owed.steps.some(closesAccess);
  const isReturn = returnsUndated(given, tracker);
  const guardedOn = closesNow || isReturn ? day : leaving ? dayOfTurn(leaving) : null;
  const unsent = (type: Turn) => [...owed.steps, ...ahead].find((step) => step.type === type)?.on ?? null;
  return {
    dueOn,
    guardedOn: facts.isListed ? guardedOn : null,
    isReturn,
    joinsOn: unsent('employee_joined') ?? (isReturn ? day : null),
    leavesOn: unsent('employee_left'),
  };
}

/** Most employees need no tracker: the list says all that consumers know, and nothing is ahead. */
export function isWorthKeeping({ facts, told, day }: Tracker, { dueOn }: Schedule): boolean {
  return dueOn !== null || hasDateAhead(facts, day) || told.awaitsStart === true;
}
