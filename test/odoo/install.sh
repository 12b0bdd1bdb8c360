#!/usr/bin/env bash
# Unpacks Debian's Odoo 19 into the folder $1, with a Python environment of its own. The system is left as it is.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)

if ! command -v apt-get >/dev/null || ! command -v python3 >/dev/null; then
  echo 'Installing Odoo needs Debian and Python 3.11 or later. Elsewhere, set ODOO_URL and ODOO_API_KEY.' >&2
  exit 1
fi
mirror=$(apt-get update --print-uris | sed -n "s|^'\(.*/debian\)/dists/.*|\1|p" | sed -n 1p)
mkdir -p "$1"/apt/{lists/partial,cache,parts}
cd "$1"

# Only sid has Odoo.
echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] ${mirror:?apt names no Debian mirror} sid main" >apt/sources.list
cat >apt/apt.conf <<END
Dir::Etc::SourceList "$PWD/apt/sources.list";
Dir::Etc::SourceParts "$PWD/apt/parts";
Dir::State::Lists "$PWD/apt/lists";
Dir::Cache "$PWD/apt/cache";
END
apt-get -q -c apt/apt.conf update
(cd apt && apt-get -q -c apt.conf download odoo-19 libjs-jquery libjs-underscore libjs-jquery-form)
for package in apt/*.deb; do dpkg-deb -x "$package" root; done
rm -r apt

python3 -m venv venv
venv/bin/pip install --quiet --disable-pip-version-check -r "$here/requirements.txt"
touch installed
