/** Numbers 32-bit hashes from 0, in the order in which they come, without the allocations of a `Map`. */
export class Numbering {
  size = 0;
  /** Pairs of a hash and one more than its number. */
  private readonly slots: Int32Array;

  constructor(mostHashes: number) {
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(3 * mostHashes + 2)));
  }

  numberOf(hash: number): number {
    const { slots } = this;
    const mask = slots.length - 2;
    let at = hash & mask;
    while (slots[at + 1] !== 0 && slots[at] !== hash) at = (at + 2) & mask;
    slots[at] = hash;
    return (slots[at + 1] ||= ++this.size) - 1;
  }
}
