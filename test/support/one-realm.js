// Jest gives each file its own `Error`, `Object` and `Array`, while Node's modules keep using the process's.
// Without this, `instanceof` and `isDeepStrictEqual` would answer differently in a test than in production.
import { runInThisContext } from 'node:vm';

const outer = runInThisContext('globalThis');

Object.defineProperty(Error, Symbol.hasInstance, {
  value(value) {
    const isBuiltIn = globalThis[this.name] === this;
    return (
      Function.prototype[Symbol.hasInstance].call(this, value) ||
      (isBuiltIn && value instanceof outer[this.name])
    );
  },
});

const prototypes = new Map(
  ['Object', 'Array', 'Date'].map((name) => [outer[name].prototype, globalThis[name].prototype]),
);

function adopt(value) {
  const own = value && prototypes.get(Object.getPrototypeOf(value));
  if (own) Object.values(Object.setPrototypeOf(value, own)).forEach(adopt);
  return value;
}

globalThis.structuredClone = (...args) => adopt(outer.structuredClone(...args));
