/** Finds and starts Chromium, cut off from the network: only a visit's own proxy leads out. */
import { accessSync, constants, statSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import type { Browser } from 'playwright-core';
import { InputError, messageOf } from '../../core/errors.js';
import { trustPrivateCas } from './private-cas.js';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome-stable', 'google-chrome', 'chrome'];
const MAC_PATHS = ['Chromium', 'Google Chrome'].map(
  (name) => `/Applications/${name}.app/Contents/MacOS/${name}`,
);
const REMEDY =
  'Install it (on Debian, "apt-get install chromium"), or set SYNCLINE_CHROMIUM_PATH to its executable.';

const NOWHERE = 'http://nowhere.invalid';
const SWITCHES = [
  // Chromium resolves no name itself, and what it sends outside a visit goes to a proxy that does not exist.
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  `--proxy-server=${NOWHERE}`,
  '--proxy-bypass-list=<-loopback>',
  // UDP would go around the proxy.
  '--disable-quic',
  '--webrtc-ip-handling-policy=disable_non_proxied_udp',
  '--force-webrtc-ip-handling-policy=disable_non_proxied_udp',
  // Autofill would describe each form to Google, through the visit's proxy.
  `--autofill-server-url=${NOWHERE}`,
];

/** Pages are untrusted, so the browser gets none of this process's secrets. */
const INHERITED = /^(PATH|HOME|TMPDIR|TZ|LANG|LC_\w+|LD_LIBRARY_PATH|FONTCONFIG_\w+)$/;

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

export function findChromium(setting?: string, searchPath = process.env.PATH ?? ''): string {
  if (setting && isExecutable(setting)) return setting;
  if (setting) throw new InputError(`There is no Chromium at ${setting}. ${REMEDY}`);
  const folders = searchPath.split(delimiter).filter(Boolean);
  const onPath = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  const found = [...onPath, ...MAC_PATHS].find(isExecutable);
  if (!found) throw new InputError(`Web forms need Chromium, and there is none on PATH. ${REMEDY}`);
  return found;
}

export async function launchChromium(
  setting?: string,
): Promise<{ browser: Browser; close(): Promise<void> }> {
  const executablePath = findChromium(setting);
  // Playwright is slow to load, and many processes never need it.
  const { chromium } = await import('playwright-core');
  // A service account may have no home that it can write to.
  const home = await mkdtemp(join(tmpdir(), 'syncline-chromium-'));
  const removeHome = (): Promise<void> => rm(home, { recursive: true, force: true, maxRetries: 3 });
  const inherited = Object.entries(process.env).filter(([name]) => INHERITED.test(name));
  // Without certutil, public sites still load, and the error of any other names the remedy.
  const ownHome = (await trustPrivateCas(home).catch(() => false)) && { HOME: home };
  const launch = (chromiumSandbox: boolean): Promise<Browser> =>
    chromium.launch({
      executablePath,
      chromiumSandbox,
      args: SWITCHES,
      env: { ...Object.fromEntries(inherited), ...ownHome, XDG_CONFIG_HOME: home, XDG_CACHE_HOME: home },
      // The worker decides when to stop, and lets a submission finish first.
      handleSIGINT: false,
      handleSIGTERM: false,
      handleSIGHUP: false,
    });

  try {
    // Chromium's sandbox cannot run as root, nor in a container without user namespaces.
    const browser = await (process.getuid?.() === 0
      ? launch(false)
      : launch(true).catch(() => launch(false)));
    browser.once('disconnected', () => void removeHome().catch(() => {}));
    return { browser, close: () => browser.close().finally(removeHome) };
  } catch (error) {
    await removeHome();
    throw new Error(`${executablePath} did not start. ${REMEDY} ${messageOf(error)}`, { cause: error });
  }
}
