#!/usr/bin/env bash
# Installs Syncline outside the checkout, and uses it as a customer would.
# With --from-git it also installs from git, which takes minutes.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
demo=
trap '[ -z "$demo" ] || kill "$demo"; wait; rm -rf "$work"' EXIT

check() {
  echo "Checking the package from $1"
  mkdir "$work/$1" && cd "$work/$1"
  echo '{"type": "module"}' > package.json
  npm install --prefer-offline --no-audit --no-fund --loglevel error "$2"

  cat > use.ts <<'TS'
import { connect, diffRecords, Realtime, type Run } from 'syncline';
import { defineProvider } from 'syncline/connectors';
import { SynclineClient } from 'syncline/sdk';
import { startLeverSandbox } from 'syncline/testing';

await (await startLeverSandbox()).close();

const { counts } = diffRecords([{ id: 1, a: 1 }], [{ id: 1, a: 2 }], { keyFields: ['id'] });
if (counts.changed !== 1 || !defineProvider || !Realtime) throw new Error('The library is broken');
export const sync = (): Promise<Run> => connect().integrations.syncAndWait('acme');
// @ts-expect-error The types are real, not `any`.
export const wrong = (): Promise<string> => connect().integrations.syncAndWait('acme');
const jobs = new SynclineClient({ url: 'http://localhost:4000', apiKey: 'key' }).list('acme', 'ats_jobs');
export const names: AsyncIterable<{ name: string | null }> = jobs;
// @ts-expect-error So are the SDK's.
export const numbers: AsyncIterable<{ name: number }> = jobs;
TS
  "$checkout/node_modules/.bin/tsc" use.ts --strict --module nodenext --target es2023
  node use.js
  test -s node_modules/syncline/docs/getting-started.md

  node_modules/.bin/syncline start --demo --port 0 --data-dir data > demo.log 2>&1 &
  demo=$!
  for _ in $(seq 180); do
    grep -q '~ ats_applications' demo.log && break
    kill -0 "$demo" && sleep 1 || break
  done
  grep -q '~ ats_applications' demo.log || { cat demo.log; exit 1; }
  url=$(node_modules/.bin/syncline console --data-dir data)
  node -e 'fetch(process.argv[1]).then((page) => page.text()).then((html) => process.exit(html.includes("<script") ? 0 : 1))' "$url"
  kill -INT "$demo" && wait "$demo"
  demo=
}

# The build is fresh from `npm ci` or `npm test`.
tarball=$(cd "$checkout" && npm pack --ignore-scripts --loglevel error --pack-destination "$work" | tail -n 1)
"$checkout/node_modules/.bin/attw" "$work/$tarball" --profile esm-only --no-definitely-typed
check tarball "$work/$tarball"
[ "${1-}" != --from-git ] || check git "git+file://$checkout#$(git -C "$checkout" rev-parse HEAD)"
