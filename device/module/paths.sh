# Lists of paths, one on each line. A project may have thousands, so no program is started for each.

exists() { [ -e "$1" ] || [ -L "$1" ]; }

# The lines of file $1 that file $2 has, or lacks. BusyBox's grep would compare every pair of lines.
lines_in() { awk 'FILENAME == ARGV[1] { listed[$0]; next } $0 in listed' "$2" "$1"; }
lines_not_in() { awk 'FILENAME == ARGV[1] { listed[$0]; next } !($0 in listed)' "$2" "$1"; }

# The paths on standard input that exist in folder $1.
existing_in() { while IFS= read -r each; do ! exists "$1/$each" || printf '%s\n' "$each"; done; }

# The paths on standard input, and all the folders above them, with parents first.
with_parents() { awk '{ do print; while (sub(/\/[^\/]*$/, "")) }' | LC_ALL=C sort -u; }

# Runs a command in folder $1, on the paths on standard input.
on_paths() (
  cd "$1" && shift && sed 's|^|./|' | tr '\n' '\0' | xargs -0r "$@"
)

# Runs command $1, such as mv, to take the paths on standard input from folder $2 to the same places in folder $3.
transfer() {
  jq -Rrn --arg command "$1" --arg from "$2" --arg to "$3" '
    def parent: [$to] + split("/")[:-1] | join("/");
    def in_batches: . as $all | range(0; length; 100) | $all[.:. + 100];
    [inputs] | group_by(parent)
    | "set -e", (map(.[0] | parent) | in_batches | @sh "mkdir -p \(.)"),
      (.[] | in_batches | $command + @sh " \(map("\($from)/\(.)")) \(.[0] | parent)/")' >"$scratch/transfer" &&
    sh "$scratch/transfer" </dev/null
}

# The paths on standard input that are the same file, or the same symlink, in folders $1 and $2.
same_in() {
  while IFS= read -r each; do
    if [ -L "$1/$each" ] || [ -L "$2/$each" ]; then
      [ "$(readlink "$1/$each")" != "$(readlink "$2/$each")" ] || printf '%s\n' "$each"
    elif [ -f "$1/$each" ] && [ -f "$2/$each" ]; then
      printf '%s\n' "$each" >&4
    fi
  done 4>"$scratch/regular"
  [ -s "$scratch/regular" ] || return 0
  on_paths "$1" sha256sum <"$scratch/regular" >"$scratch/sums"
  # GNU's sha256sum marks a line whose name has a backslash, and doubles that.
  on_paths "$2" sha256sum <"$scratch/regular" | lines_in - "$scratch/sums" | sed '/^\\/ { s/^.//; s/\\\\/\\/g; }' | cut -c69-
}

# Removes those of the folders on standard input that are empty, in folder $1.
remove_empty_folders() { LC_ALL=C sort -r | on_paths "$1" rmdir 2>/dev/null || :; }

# Replaces file $1 with standard input, all or nothing, and on the disk before it returns.
replace() { cat >"$1.new" && sync && mv -f "$1.new" "$1" && sync; }
