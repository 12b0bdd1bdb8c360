// Compiles the TypeScript examples of the README and the manual against the `syncline` that the current folder imports.
// A block with an import is a program of its own. One without continues the block before it.
import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import process from 'node:process';
import ts from 'typescript';

const checkout = join(import.meta.dirname, '..');
const manual = readdirSync(join(checkout, 'docs'), { recursive: true }).map((name) => `docs/${name}`);
const pages = ['README.md', ...manual].filter((name) => name.endsWith('.md'));

/** Each line keeps the number that it has in the page. */
function programsIn(markdown) {
  const programs = [];
  for (const { 1: code, index } of markdown.matchAll(/^ *```(?:ts|typescript)\n(.*?)^ *```/gms)) {
    if (/^ *import /m.test(code) || programs.length === 0) programs.push([]);
    const firstLine = markdown.slice(0, index).split('\n').length;
    code.split('\n').forEach((line, offset) => (programs.at(-1)[firstLine + offset] = line));
  }
  return programs.map((lines) => lines.join('\n'));
}

const sources = new Map(
  pages.flatMap((page) =>
    programsIn(readFileSync(join(checkout, page), 'utf8')).map((text, index) => [
      resolve(`${page}.${index}.mts`),
      text,
    ]),
  ),
);
if (sources.size === 0) throw new Error('Found no examples.');

const options = {
  strict: true,
  module: ts.ModuleKind.NodeNext,
  target: ts.ScriptTarget.ES2023,
  types: ['node'],
  skipLibCheck: true,
};
const host = ts.createCompilerHost(options);
host.readFile = (path) => sources.get(path) ?? ts.sys.readFile(path);
const faults = ts.getPreEmitDiagnostics(ts.createProgram([...sources.keys()], options, host));
process.stderr.write(ts.formatDiagnostics(faults, host).replace(/\.md\.\d+\.mts/g, '.md'));
process.stdout.write(`Compiled ${sources.size} examples, with ${faults.length} errors.\n`);
process.exitCode = faults.length > 0 ? 1 : 0;
