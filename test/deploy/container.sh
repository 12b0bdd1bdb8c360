#!/bin/sh
# Runs a command as a container with a read-only root would: container.sh ROOT UID GID [MODE SOURCE TARGET]... -- COMMAND...
# Start it as root under `unshare --mount`, so that its mounts end with it.
set -eu
PATH="$PATH:/usr/sbin"
root=$1 uid=$2 gid=$3
shift 3
chmod 755 "$root"
mount --bind "$root" "$root"
for folder in /dev /proc; do
  mkdir "$root$folder"
  mount --rbind "$folder" "$root$folder"
done
mount -t tmpfs -o ro none "$root/dev/shm"
while [ "$1" != -- ]; do
  if [ -d "$2" ]; then mkdir -p "$root$3"; else mkdir -p "$(dirname "$root$3")" && touch "$root$3"; fi
  mount --bind -o "$1" "$2" "$root$3"
  shift 3
done
shift
mount -o remount,bind,ro "$root"
exec chroot "$root" setpriv --reuid "$uid" --regid "$gid" --clear-groups --no-new-privs --bounding-set -all "$@"
