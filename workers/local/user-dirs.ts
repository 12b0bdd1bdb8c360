import { accessSync, constants, existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import type { Environment } from '../../client/temporal.js';

function canCreate(path: string): boolean {
  if (!existsSync(path)) return canCreate(dirname(path));
  try {
    accessSync(path, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

/** An account without a home of its own keeps its files in the working directory. */
function userDir(base: string | undefined, underHome: string, name: string): string {
  const dir = join(base || join(homedir(), underHome), name);
  return canCreate(dir) ? dir : resolve('.syncline', underHome, name);
}

export function cacheDir(env: Environment): string {
  return userDir(env.XDG_CACHE_HOME, '.cache', 'syncline');
}

export function defaultDataDir(env: Environment, { demo = false } = {}): string {
  return (
    env.SYNCLINE_DATA_DIR || userDir(env.XDG_DATA_HOME, '.local/share', demo ? 'syncline-demo' : 'syncline')
  );
}
