/** Jest's Node environment, with two differences from a plain process taken out. */
import { runInContext } from 'node:vm';
import { TestEnvironment } from 'jest-environment-node';

const OFTEN_READ = `Array, ArrayBuffer, BigInt, Boolean, Buffer, Date, Error, Function, JSON, Map, Math, Number, Object,
  Promise, Reflect, RegExp, Set, String, Symbol, Uint8Array, WeakMap, isNaN, parseFloat, parseInt`;

/** Node's modules make their errors and clones outside the sandbox, where `instanceof` and deep equality would not know them. */
function joinRealms(inner) {
  Object.defineProperty(inner.Error, Symbol.hasInstance, {
    value(value) {
      const isBuiltIn = inner[this.name] === this;
      return (
        Function.prototype[Symbol.hasInstance].call(this, value) ||
        (isBuiltIn && value instanceof globalThis[this.name])
      );
    },
  });
  const prototypes = new Map(
    ['Object', 'Array', 'Date'].map((name) => [globalThis[name].prototype, inner[name].prototype]),
  );
  function adopt(value) {
    const own = value && prototypes.get(Object.getPrototypeOf(value));
    if (own) Object.values(Object.setPrototypeOf(value, own)).forEach(adopt);
    return value;
  }
  inner.structuredClone = (...args) => adopt(globalThis.structuredClone(...args));
}

export default class extends TestEnvironment {
  constructor(...args) {
    super(...args);
    joinRealms(this.global);
    // In the sandbox each read of a global calls out of the engine, and takes 40 times as long as that of a constant.
    runInContext(`const { ${OFTEN_READ} } = globalThis;`, this.context);
  }
}
