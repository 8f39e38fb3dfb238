# Free disk space.

# The classic store keeps images under Docker's root. The containerd store keeps them under containerd's, which a
# containerd that the system started has elsewhere. Its open database shows where, however it was configured.
find_image_store() {
  [ -z "${image_store:-}" ] || return 0
  image_store=$docker_root content_store=''
  if uses_containerd; then
    # shellcheck disable=SC2012,SC2046
    roots=$(ls -l $(grep -lsx containerd /proc/[0-9]*/comm | sed 's/comm$/fd/') /dev/null 2>/dev/null |
      sed -n 's|.* -> \(.*\)/io\.containerd\.metadata\.v1\.bolt/meta\.db$|\1|p')
    image_store=$(printf '%s\n' "$roots" /var/lib/containerd | while IFS= read -r root; do
      case $root in "$docker_root"/*) echo "1 $root" ;; esac
      [ ! -d "$root/io.containerd.runtime.v2.task/moby" ] || echo "2 $root"
      [ ! -d "$root" ] || echo "3 $root"
    done | awk '!best || $1 < best { best = $1; root = substr($0, 3) } END { print root }')
    content_store=$image_store/io.containerd.content.v1.content/blobs/sha256
    snapshots=$image_store/io.containerd.snapshotter.v1.${storage_driver%% *}
    [ ! -d "$snapshots" ] || image_store=$snapshots
  fi
  # The client may run in a container, where the engine's folders are not to be seen.
  [ -d "$image_store" ] || image_store=$STATE_DIR
}

# Prints the file system of a path, and its free KiB.
disk_of() { df -Pk "$1" | awk 'NR == 2 { print $1 "/" $2, $4 }'; }

# Arguments are pairs of a path and the KiB needed there. Paths on one file system add up.
check_space() {
  shortage=$(while [ $# -gt 0 ]; do
    echo "$(disk_of "$1") $2 $1"
    shift 2
  done | awk '{ need[$1] += $3; free[$1] = $2; path[$1] = $4 }
    END { for (d in need) if (need[d] > free[d]) print "the disk of " path[d] " has " free[d] " KiB free, and the update needs " need[d] }')
  [ -z "$shortage" ] || fail "$shortage. Free some space."
}

# A failed release may have filled a disk. This much of each is held back, so that a rollback has room.
RESERVE_KIB=2048

# Runs a command on the reserve file of each disk that a rollback writes to.
on_reserves() {
  for place in "$app" "$docker_root" "$image_store"; do [ ! -d "$place" ] || "$@" "$place/deltaship-$project.reserve"; done
}

# Where the file system can, the space is taken without writing to it.
take_space() {
  fallocate -l $((RESERVE_KIB * 1024)) "$1" || dd if=/dev/urandom of="$1" bs=1024 count=$RESERVE_KIB || rm -f "$1"
} 2>/dev/null

hold_reserves() { find_image_store && on_reserves take_space; }
free_reserves() { find_image_store && on_reserves rm -f; }
