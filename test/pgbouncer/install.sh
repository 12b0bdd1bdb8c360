#!/usr/bin/env bash
# Unpacks Debian's PgBouncer into the folder $1. The system is left as it is.
set -euo pipefail
cd "$1"
if ! apt-get -q download pgbouncer libc-ares2 libevent-2.1-7; then
  echo 'Cannot download PgBouncer. Run apt-get update, or put pgbouncer on PATH.' >&2
  exit 1
fi
for package in *.deb; do dpkg-deb -x "$package" .; done
cat >pgbouncer <<END
#!/bin/sh
LD_LIBRARY_PATH=$(echo "$PWD"/usr/lib/*-linux-gnu) exec "$PWD/usr/sbin/pgbouncer" "\$@"
END
chmod -R a+rX . && chmod a+x pgbouncer
