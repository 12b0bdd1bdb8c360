const [QUOTE, COMMA, BACKSLASH, DOT, ZERO, NINE] = [0x22, 0x2c, 0x5c, 0x2e, 0x30, 0x39];
const [LETTER_E, CAPITAL_E, LETTER_U] = [0x65, 0x45, 0x75];
const [OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = [0x5b, 0x5d, 0x7b, 0x7d];
/** `"id"`, with its quotes. */
const ID = 0x22696422;
/** A double holds any number of so few digits. */
const SAFE_DIGITS = 15;

/** Moves through the bytes of JSON without parsing them. It ends on malformed input too, but does not report it. */
export class JsonScanner {
  at = 0;
  /** How many brackets are open. */
  depth = 0;
  /** False if `leaveObject` passed a `\u` escape, or a number that may lose digits. */
  isPlain = true;
  /** The place after the last string `"id"` that `leaveObject` passed directly in its object, or 0. */
  afterId = 0;
  /** Where the name that `nextField` passed begins, after its quote. */
  nameStart = 0;
  private readonly words: DataView;

  constructor(readonly json: Buffer) {
    this.words = new DataView(json.buffer, json.byteOffset, json.length);
  }

  /** Moves past the next `{`. If there is none in the rest of the value that began at `depth`, it returns false. */
  enterObject(depth = -1): boolean {
    return this.scan(depth, true, true);
  }

  /** Moves past the end of the entered object. */
  leaveObject(): void {
    this.isPlain = true;
    this.afterId = 0;
    this.scan(this.depth, false, false);
    this.at++;
    this.depth--;
  }

  /** Moves past the name of the entered object's next field. If there is none, it leaves the object and returns false. */
  nextField(): boolean {
    const { json } = this;
    let { at } = this;
    while (at < json.length && json[at] !== QUOTE && json[at] !== CLOSE_OBJECT) at++;
    const isField = json[at] === QUOTE;
    if (!isField) this.depth--;
    this.nameStart = at + 1;
    this.at = (isField ? this.endOfString(at) : at) + 1;
    return isField;
  }

  /** Moves to the comma or the bracket that follows a field's value. */
  skipValue(): void {
    this.scan(this.depth, true, false);
  }

  /** Stops at the latest before the bracket that would close `level`. True if it entered an object. */
  private scan(level: number, stopsAtComma: boolean, entersObject: boolean): boolean {
    const { json } = this;
    let { at, depth } = this;
    let hasEntered = false;
    for (let digits = 0, end = json.length; at < end && !hasEntered; at++) {
      const byte = json[at] ?? 0;
      if (byte === QUOTE) {
        const opening = at;
        at = this.endOfString(at);
        if (depth === level && at === opening + 3 && at < end && this.words.getInt32(opening) === ID)
          this.afterId = at + 1;
      } else if (byte === COMMA) {
        if (stopsAtComma && depth === level) break;
      } else if ((byte >= ZERO && byte <= NINE) || byte === DOT) {
        if (++digits > SAFE_DIGITS) this.isPlain = false;
        continue;
      } else if (byte === OPEN_OBJECT || byte === OPEN_ARRAY) {
        depth++;
        hasEntered = entersObject && byte === OPEN_OBJECT;
      } else if (byte === CLOSE_OBJECT || byte === CLOSE_ARRAY) {
        if (depth === level) break;
        depth--;
      } else if (digits > 0 && (byte === LETTER_E || byte === CAPITAL_E)) this.isPlain = false;
      digits = 0;
    }
    this.at = at;
    this.depth = depth;
    return hasEntered;
  }

  /** The place of the closing quote. */
  private endOfString(opening: number): number {
    const { json, words } = this;
    const end = json.length;
    let at = opening + 1;
    while (at < end) {
      // Most bytes are in strings, so look at four at once.
      // The lowest bit of `found` is in the first quote or backslash.
      if (at + 4 <= end) {
        const word = words.getInt32(at, true);
        const quotes = word ^ 0x22222222;
        const backslashes = word ^ 0x5c5c5c5c;
        const found = ((quotes - 0x01010101) | 0 | ((backslashes - 0x01010101) | 0)) & ~word & 0x80808080;
        if (found === 0) {
          at += 4;
          continue;
        }
        at += (31 - Math.clz32(found & -found)) >> 3;
      }
      if (json[at] === QUOTE) break;
      if (json[at] === BACKSLASH && json[++at] === LETTER_U) this.isPlain = false;
      at++;
    }
    return at;
  }
}
