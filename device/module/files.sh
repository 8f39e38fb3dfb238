# Switching the project's folder to the staged files, and back. Nothing is overwritten: what is in the way is moved to
# $displaced, so a rollback needs only renames. The note says how far the switch got:
#   out      the paths that are being moved away
#   moved    all of those are away
#   placing  the coming files are being moved in

# The paths that stand in the way. A folder goes with all that it holds.
list_obstacles() {
  {
    existing_in "$folder" <"$note/coming"
    while IFS= read -r path; do
      [ ! -L "$folder/$path" ] && [ ! -f "$folder/$path" ] || printf '%s\n' "$path"
    done <"$note/going"
    existing_in "$folder" <"$note/coming-folders" | while IFS= read -r path; do [ -d "$folder/$path" ] || printf '%s\n' "$path"; done
  } | LC_ALL=C sort -u | awk '{ out[$0]; path = $0; while (sub(/\/[^\/]*$/, "", path)) if (path in out) next; print }'
}

# Prints "MODE OWNER ./PATH" for the paths on standard input, in folder $1.
describe() { on_paths "$1" stat -c '%a %u:%g %n' 2>/dev/null || :; }

# An owner or a mode that was set on this device goes on to the file's next version. $1 is the earlier release's tree.
carry_modes() {
  lines_in "$note/coming" "$note/out" | while IFS= read -r path; do
    [ -L "$displaced/$path" ] || [ ! -f "$displaced/$path" ] || [ -L "$staged/$path" ] || printf '%s\n' "$path"
  done >"$scratch/replaced"
  [ -s "$scratch/replaced" ] || return 0
  { describe "$1" <"$scratch/replaced" && describe "$staged" <"$scratch/replaced"; } >"$scratch/shipped-modes"
  describe "$displaced" <"$scratch/replaced" | lines_not_in - "$scratch/shipped-modes" | while IFS= read -r line; do
    mode=0${line%% *} path=${line#* * } owner=${line#* }
    shipped=0$(stat -c %a "$1/$path" 2>/dev/null || echo 644) wanted=0$(stat -c %a "$staged/$path")
    # Where the release changes the mode too, the stricter one holds, and whoever may read may also execute.
    [ "$shipped" = "$wanted" ] || mode=$((mode & wanted & 0666 | (mode & 0444) >> 2 & wanted))
    [ "${line%% *}" != "${shipped#0}" ] || mode=$wanted
    chown "${owner%% *}" "$staged/$path" && chmod "$(printf %o "$mode")" "$staged/$path" || exit 1
  done
}

say_displaced() { say "$1 was written on this device, and is kept as $place/$1."; }

# Lists in the note which of the moved files are only what a release shipped, and says where the others are.
sort_displaced() {
  cat "$note/going" "$note/coming" | sort -u | existing_in "$displaced" >"$scratch/moved"
  {
    disposable_settings "$displaced"
    same_in "$displaced" "$1" <"$scratch/moved"
  } >"$scratch/disposable"
  lines_not_in "$scratch/moved" "$scratch/disposable" | same_in "$displaced" "$release/tree" >"$scratch/arriving"
  cat "$scratch/disposable" "$scratch/arriving" | sort -u | replace "$note/disposable" || return 1
  place=$displaced
  (cd "$displaced" && find . ! -type d) | cut -c3- | lines_not_in - "$note/disposable" | say_each say_displaced
}

# Takes the folder from release $1 to the selected one.
switch_files() {
  mkdir -p "$displaced" && chmod 700 "$displaced" && describe "$folder" <"$note/going-folders" >"$note/folder-modes" &&
    list_obstacles | replace "$note/out" && transfer mv "$folder" "$displaced" <"$note/out" && sync && : >"$note/moved" &&
    carry_modes "$app/releases/$1/tree" && sort_displaced "$app/releases/$1/tree" || return 1
  remove_empty_folders "$folder" <"$note/going-folders"

  # Docker makes the folder of a mount that is missing, and a rollback removes that too.
  cat "$note/coming-folders" "$note/mount-points" | with_parents | while IFS= read -r path; do
    exists "$folder/$path" || printf '%s\n' "$path"
  done | replace "$note/made" && : >"$note/placing" && sync || return 1
  lines_in "$note/coming-folders" "$note/made" >"$scratch/made"
  on_paths "$folder" mkdir -p <"$scratch/made" || return 1
  describe "$release/tree" <"$scratch/made" | grep -v '^755 ' | set_modes
  transfer mv "$staged" "$folder" <"$note/coming" && sync
}

# Applies the output of `describe` to the project's folder.
set_modes() {
  while IFS= read -r line; do
    owner=${line#* }
    chown "${owner%% *}" "$folder/${line#* * }" && chmod "${line%% *}" "$folder/${line#* * }"
  done
}

# Moves the paths on standard input, which the failed release wrote, out of the project's folder.
keep_failed() {
  cat >"$scratch/failed"
  [ -s "$scratch/failed" ] || return 0
  mkdir -p "$displaced.failed" && place=$(mktemp -d "$displaced.failed/XXXXXX") && transfer mv "$folder" "$place" <"$scratch/failed" &&
    say_each say_displaced <"$scratch/failed"
}

restore_files() {
  [ -f "$note/out" ] || return 0
  if [ -f "$note/placing" ]; then
    existing_in "$folder" <"$note/coming" >"$scratch/placed"
    { same_in "$folder" "$release/tree" <"$scratch/placed" && grep -xF -e .env -e "$OVERRIDE_COPY" "$scratch/placed"; } | on_paths "$folder" rm -f
    existing_in "$folder" <"$scratch/placed" | keep_failed || return 1
    remove_empty_folders "$folder" <"$note/made"
    sync && rm "$note/placing" && sync
  fi

  existing_in "$displaced" <"$note/out" >"$scratch/away"
  if [ -f "$note/moved" ]; then
    existing_in "$folder" <"$scratch/away" | keep_failed || return 1
  else
    # Between two file systems a move is a copy, and one that was cut short has left the original whole.
    existing_in "$folder" <"$scratch/away" | on_paths "$displaced" rm -rf
  fi
  existing_in "$displaced" <"$note/out" | transfer mv "$displaced" "$folder" || return 1
  cut -d' ' -f3- "$note/folder-modes" | on_paths "$folder" mkdir -p && describe "$folder" <"$note/going-folders" >"$scratch/modes" &&
    lines_not_in "$note/folder-modes" "$scratch/modes" | set_modes
  sync && tidy_displaced /dev/null
}

# Removes from $displaced the files in the list $1, and the folders that are then empty.
tidy_displaced() {
  [ -d "$displaced" ] || return 0
  on_paths "$displaced" rm -f <"$1"
  (cd "$displaced" && find . -type d) | remove_empty_folders "$displaced"
  rmdir "$displaced" "$app/displaced" 2>/dev/null || :
}
