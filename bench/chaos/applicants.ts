import { poll } from '../../client/poll.js';
import { MINUTE } from '../../core/duration.js';
import type { Random } from '../../sandbox/kit/index.js';
import type { ApplicationFacts } from './checks.js';
import type { Desk } from './desks.js';
import { insist, pause } from './loops.js';

interface Applicant {
  email: string;
  desk: Desk;
  /** Of the application, once the product has answered. */
  id?: string;
  wasUnknown?: boolean;
}

/** Applies once for each new email, and plays the operator who settles unknown outcomes. */
export class Applicants {
  readonly all: Applicant[] = [];
  decisions = 0;

  constructor(
    readonly desks: Desk[],
    private readonly random: Random,
    private readonly ended: AbortSignal,
  ) {}

  async run(storm: AbortSignal): Promise<void> {
    while (!storm.aborted) {
      const { name, isOrdered } = this.random.pick(this.desks);
      const isBusy = isOrdered && this.all.some(({ desk, id }) => desk.name === name && !id);
      if (!isBusy) this.apply(...this.desks.filter((desk) => desk.name === name));
      await pause(this.random.int(500, 2000), storm);
    }
  }

  /** For when no worker runs. Resolves once each desk has stored one more. */
  async leaveOnePendingAtEachDesk(): Promise<void> {
    for (const desk of this.desks) {
      const before = (await desk.list()).length;
      this.apply(desk);
      await poll(async () => (await desk.list()).length > before || undefined, AbortSignal.timeout(MINUTE));
    }
  }

  /** Asks the employer, as the manual says to. Only while no request hangs and no worker is frozen is its "no" final. */
  async decideUnknownOutcomes(): Promise<void> {
    for (const desk of this.desks) {
      const unknown = await desk.listUnknown();
      for (const applicant of this.all.filter((other) => other.desk === desk)) {
        const { id, email } = applicant;
        if (!id || !unknown.includes(id)) continue;
        applicant.wasUnknown = true;
        await desk.decide(id, desk.received().includes(email));
        this.decisions++;
      }
    }
  }

  async facts(): Promise<ApplicationFacts[]> {
    const facts: ApplicationFacts[] = [];
    for (const desk of this.desks) {
      const statuses = new Map((await desk.list()).map(({ id, status }) => [id, status]));
      const received = desk.received();
      for (const { id, email } of this.all.filter((applicant) => applicant.desk === desk))
        facts.push({
          id,
          email,
          status: id && statuses.get(id),
          timesReceived: received.filter((other) => other === email).length,
        });
    }
    return facts;
  }

  /** What arrived at an ordered desk ahead of something that was asked for before it. A note that waits for a person holds up no other. */
  outOfOrder(): string[] {
    return this.desks
      .filter(({ isOrdered }) => isOrdered)
      .flatMap((desk) => {
        const asked = this.all
          .filter((applicant) => applicant.desk === desk && !applicant.wasUnknown)
          .map(({ email }) => email);
        const early = desk
          .received()
          .filter((email) => asked.includes(email))
          .find((email, index) => email !== asked[index]);
        return early ? `${early} arrived out of order` : [];
      });
  }

  private apply(...desks: Desk[]): void {
    const number = this.all.length + 1;
    for (const desk of desks) {
      const applicant: Applicant = { desk, email: `${desk.name}-${number}@example.com` };
      this.all.push(applicant);
      void insist(() => desk.apply(applicant.email), this.ended).then((id) => (applicant.id = id));
    }
  }
}
