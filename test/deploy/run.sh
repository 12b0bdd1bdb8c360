#!/usr/bin/env bash
# Judges deploy/ on the last build, with Helm from conda-forge and Prometheus from Debian. Needs root and micromamba.
set -euo pipefail
cd "$(dirname "$0")/../.."

tools=$(mktemp -d)
trap 'rm -rf "$tools"' EXIT
micromamba create -q -y -p "$tools/conda" -c conda-forge kubernetes-helm=4.2.0
apt-get install -y -qq --no-install-recommends libnss3-tools
# Installing the package would also start a system Prometheus, so it is only unpacked.
(cd "$tools" && apt-get download -qq prometheus && dpkg-deb -x prometheus_*.deb .)
PATH="$PATH:$tools/conda/bin:$tools/usr/bin" npm run jest -- --testMatch '**/deploy/judge.ts' "$@"
