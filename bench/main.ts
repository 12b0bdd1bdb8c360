import { cpus } from 'node:os';

/** Each is loaded on demand, so that one benchmark does not pay for another's imports. */
const BENCHMARKS: Record<string, () => Promise<unknown>> = {
  diff: async () => (await import('./diff.js')).compareWithLibraries(),
  'diff-scaling': async () => (await import('./diff.js')).measureScaling(),
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS);
const unknown = names.find((name) => !Object.hasOwn(BENCHMARKS, name));
if (unknown !== undefined) {
  console.error(`There is no benchmark "${unknown}". Choose from: ${Object.keys(BENCHMARKS).join(', ')}.`);
  process.exit(2);
}

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model ?? 'unknown CPU'}`);
for (const name of names) {
  console.log(`\n${name}`);
  await BENCHMARKS[name]!();
}
