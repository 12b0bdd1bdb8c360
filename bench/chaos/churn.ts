import { SECOND } from '../../core/duration.js';
import type { Random } from '../../sandbox/kit/index.js';
import type { Customer, Webhook } from './customer.js';
import { insist, pause } from './loops.js';
import type { Tally } from './tally.js';

const DROPPED_PERCENT = 8;
const REPEATED_PERCENT = 4;

/** Changes the providers' data, and sends their webhooks as they do: again and again, until one is taken. */
export class Churn {
  changes = 0;

  constructor(
    private readonly customers: Customer[],
    private readonly random: Random,
    private readonly tally: Tally,
    private readonly ended: AbortSignal,
  ) {}

  async run(storm: AbortSignal): Promise<void> {
    while (!storm.aborted) {
      const customer = this.random.pick(this.customers);
      const webhook = this.change(customer);
      if (webhook) this.announce(customer, webhook);
      await pause(this.random.int(100, 500), storm);
    }
  }

  /** Resolves once the server has taken a webhook for each. */
  async changeEachCustomer(): Promise<void> {
    await Promise.all(
      this.customers
        .flatMap((customer) => this.change(customer) ?? [])
        .map((webhook) => this.deliver(webhook)),
    );
  }

  private announce(customer: Customer, webhook: Webhook): void {
    const roll = this.random.int(1, 100);
    if (roll <= REPEATED_PERCENT) void this.deliverTwice(customer, webhook, this.random.int(0, 3 * SECOND));
    else if (roll > 100 - DROPPED_PERCENT && customer.hasTimers)
      this.tally.count('webhook dropped', customer.id);
    else void this.deliver(webhook);
  }

  private change(customer: Customer): Webhook | undefined {
    return customer.change(this.random, `Change ${++this.changes}`);
  }

  private deliver(webhook: Webhook): Promise<void> {
    return insist(async () => {
      if ((await webhook()) !== 200) throw new Error('The webhook was not taken');
    }, this.ended);
  }

  private async deliverTwice({ id }: Customer, webhook: Webhook, gapMs: number): Promise<void> {
    await this.deliver(webhook);
    await pause(gapMs, this.ended);
    await this.deliver(webhook);
    if (!this.ended.aborted) this.tally.count('webhook repeated', id);
  }
}
