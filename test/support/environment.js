import { runInContext } from 'node:vm';
import { TestEnvironment } from 'jest-environment-node';

const BUSY_GLOBALS = `Array, ArrayBuffer, Boolean, Buffer, Date, Error, JSON, Map, Math, Number, Object, Promise, Reflect,
  RegExp, Set, String, Symbol, Uint8Array, WeakMap, BigInt, isFinite, isNaN, parseInt, process`;

/** In Jest's sandbox, each use of a global calls into C++. As constants of the script they cost what they do outside it. */
export default class extends TestEnvironment {
  async setup() {
    await super.setup();
    runInContext(`const { ${BUSY_GLOBALS} } = globalThis;`, this.getVmContext());
  }
}
