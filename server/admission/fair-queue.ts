/** Whose work it is. */
export interface Share {
  /** The API key, or the address of a caller who has none. */
  key: string;
  customer: string;
}

/** Gives back what was taken, or all but `keep` of it. */
export type Release = (keep?: number) => void;

interface Waiter {
  weight: number;
  admit(): void;
}

/** Shares out a capacity. Keys take turns, so do the customers of each key, and no customer holds more than half. */
export class FairQueue {
  /** By key, then by customer. Whoever was served last is last in the order of each map. */
  private readonly lines = new Map<string, Map<string, Set<Waiter>>>();
  private readonly usedBy = new Map<string, number>();
  private readonly perCustomer: number;
  private used = 0;
  waiting = 0;

  constructor(private readonly capacity: number) {
    this.perCustomer = Math.ceil(capacity / 2);
  }

  /** Resolves with the function that gives it back, or with undefined if `signal` aborts first. */
  take(share: Share, wanted = 1, signal?: AbortSignal): Promise<Release | undefined> {
    if (signal?.aborted) return Promise.resolve(undefined);
    const weight = Math.min(wanted, this.perCustomer);
    return new Promise((resolve) => {
      const giveUp = () => {
        this.remove(share, waiter);
        resolve(undefined);
        this.serve();
      };
      const waiter = {
        weight,
        admit: () => {
          signal?.removeEventListener('abort', giveUp);
          resolve(this.occupy(share.customer, weight));
        },
      };
      signal?.addEventListener('abort', giveUp, { once: true });
      const customers = this.lines.get(share.key) ?? new Map<string, Set<Waiter>>();
      customers.set(share.customer, (customers.get(share.customer) ?? new Set<Waiter>()).add(waiter));
      this.lines.set(share.key, customers);
      this.waiting++;
      this.serve();
    });
  }

  private serve(): void {
    // One that does not fit yet keeps its turn, or small ones would starve it.
    for (
      let next = this.next();
      next && this.used + next.waiter.weight <= this.capacity;
      next = this.next()
    ) {
      const { share, waiter } = next;
      this.remove(share, waiter);
      moveToEnd(this.lines.get(share.key), share.customer);
      moveToEnd(this.lines, share.key);
      waiter.admit();
    }
  }

  private next(): { share: Share; waiter: Waiter } | undefined {
    for (const [key, customers] of this.lines)
      for (const [customer, [waiter]] of customers)
        if (waiter && (this.usedBy.get(customer) ?? 0) + waiter.weight <= this.perCustomer)
          return { share: { key, customer }, waiter };
    return undefined;
  }

  private remove({ key, customer }: Share, waiter: Waiter): void {
    const customers = this.lines.get(key);
    const line = customers?.get(customer);
    line?.delete(waiter);
    if (line?.size === 0) customers?.delete(customer);
    if (customers?.size === 0) this.lines.delete(key);
    this.waiting--;
  }

  private occupy(customer: string, weight: number): Release {
    this.used += weight;
    addTo(this.usedBy, customer, weight);
    let held = weight;
    return (keep = 0) => {
      const freed = held - keep;
      if (freed <= 0) return;
      held = keep;
      this.used -= freed;
      addTo(this.usedBy, customer, -freed);
      this.serve();
    };
  }
}

/** A count that reaches zero is forgotten. */
export function addTo(counts: Map<string, number>, name: string, amount: number): void {
  const count = (counts.get(name) ?? 0) + amount;
  if (count > 0) counts.set(name, count);
  else counts.delete(name);
}

function moveToEnd<T>(map: Map<string, T> | undefined, key: string): void {
  const value = map?.get(key);
  if (value === undefined) return;
  map?.delete(key);
  map?.set(key, value);
}
