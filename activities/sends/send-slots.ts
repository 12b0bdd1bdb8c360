/** Keeps one customer's sends from taking all of a worker's slots, whatever Temporal's server knows of fairness. */
export class SendSlots {
  private readonly inUse = new Map<string, number>();

  constructor(private readonly perCustomer: number) {}

  /** Undefined, without running `work`, if the customer has used up their share. */
  async use<T>(customer: string, work: () => Promise<T>): Promise<T | undefined> {
    const used = this.inUse.get(customer) ?? 0;
    if (used >= this.perCustomer) return undefined;
    this.inUse.set(customer, used + 1);
    try {
      return await work();
    } finally {
      const left = (this.inUse.get(customer) ?? 1) - 1;
      if (left > 0) this.inUse.set(customer, left);
      else this.inUse.delete(customer);
    }
  }
}
