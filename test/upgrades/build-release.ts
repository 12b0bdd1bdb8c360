import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { resolve } from 'node:path';

const COMMITS = { '0.1.0': '375bbb8', '0.2.0': '8139646' };

/** The folder of a release, built from this repository's history with today's dependencies. */
export function buildRelease(version) {
  const folder = resolve(`.releases/${version}`);
  if (existsSync(folder)) return folder;
  const draft = `${folder}.draft`;
  rmSync(draft, { recursive: true, force: true });
  mkdirSync(draft, { recursive: true });
  const source = execFileSync('git', ['archive', COMMITS[version]], { maxBuffer: 2 ** 28 });
  execFileSync('tar', ['-x', '-C', draft], { input: source });
  symlinkSync(resolve('node_modules'), `${draft}/node_modules`);
  // Its own build, less the type declarations and the console, which take most of the time.
  const build =
    'tsc --noCheck --declaration false --noResolve --incremental false && node scripts/finish-build.js';
  execFileSync('npm', ['exec', '--call', build], { cwd: draft, stdio: 'pipe' });
  renameSync(draft, folder);
  return folder;
}
