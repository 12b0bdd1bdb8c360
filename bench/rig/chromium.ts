import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { findChromium } from '../../forms/browser/chromium.js';

/** Unpacks the Chromium of `@sparticuz/chromium`, with the libraries and fonts that a bare machine lacks. */
function packagedChromium(): string {
  // One folder for each user, since another's copy could not be run.
  const folder = join(tmpdir(), `syncline-test-chromium-${process.getuid?.()}`);
  const launcher = join(folder, 'launch');
  if (existsSync(launcher)) return launcher;

  const draft = mkdtempSync(`${folder}-`);
  const unpack = `import chromium from '@sparticuz/chromium'; await chromium.executablePath()`;
  // The package unpacks its libraries only where it takes the machine for AWS Lambda.
  const env = { TMPDIR: draft, AWS_EXECUTION_ENV: 'AWS_Lambda_nodejs20.x' };
  execFileSync(process.execPath, ['--input-type=module', '-e', unpack], { env });
  writeFileSync(
    join(draft, 'fonts.conf'),
    `<fontconfig><dir>${folder}/fonts</dir><cachedir>${folder}/cache</cachedir></fontconfig>`,
  );
  const command = `LD_LIBRARY_PATH='${folder}/al2023/lib' FONTCONFIG_PATH='${folder}' exec '${folder}/chromium' "$@"`;
  writeFileSync(join(draft, 'launch'), `#!/bin/sh\n${command}\n`, { mode: 0o755 });
  try {
    renameSync(draft, folder);
  } catch {
    // Another test file was quicker.
    rmSync(draft, { recursive: true });
  }
  return launcher;
}

/** The installed Chromium, or else the packaged one. */
export function testChromiumPath(): string {
  if (process.env.SYNCLINE_CHROMIUM_PATH) return process.env.SYNCLINE_CHROMIUM_PATH;
  try {
    return findChromium();
  } catch {
    return packagedChromium();
  }
}
