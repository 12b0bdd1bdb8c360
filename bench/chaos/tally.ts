/** Counts the faults that have fired, by kind. One that was armed and never met a request is not among them. */
export class Tally {
  readonly byKind = new Map<string, number>();
  total = 0;

  constructor(private readonly log: (line: string) => void) {}

  count(kind: string, target: string): void {
    this.byKind.set(kind, (this.byKind.get(kind) ?? 0) + 1);
    this.total++;
    this.log(`Fault ${this.total}: ${kind}, at ${target}`);
  }
}
