# What a person on the device can ask of the module.

print_usage() {
  cat <<END
Usage: deltaship status [APP]            Show each application, its release, its services and its last update.
       deltaship apply APP               Apply a change to this device's settings, and undo it if it fails.
       deltaship remove APP [--volumes]  Take an application away. Its data stays, unless --volumes is given.
       deltaship inventory               Print the module's version, and what it can read.
       deltaship setup                   Add the inventory script, and this command to /usr/bin.

A device's settings are device.env and device.override.yaml in $STATE_DIR/apps/APP.
END
}

usage_error() {
  say "$*"
  print_usage >&2
  exit 2
}

# Opens the application $1 for a person, who may have misspelt it.
open_known_application() {
  command -v jq >/dev/null || fail "the program jq is missing. Install it."
  open_application "$1"
  [ -d "$app" ] || fail "there is no application named $project. Run \"deltaship status\" to see those that there are."
  find_docker
}

print_application() {
  open_known_application "$1"
  if [ "$current" = - ]; then name='none'; else name=$(cat "$app/releases/$current/name" 2>/dev/null || echo 'not recorded'); fi
  printf '\n%s\n  Release:      %s\n' "$project" "$name"
  [ "$tried" = - ] || echo "  Being tried:  $(cat "$app/releases/$tried/name" 2>/dev/null || echo 'not recorded')"
  echo "  Last update:  $(cat "$app/outcome" 2>/dev/null || echo 'not recorded')"
  echo "  Folder:       $folder"
  for name in device.env device.override.yaml; do [ ! -f "$app/$name" ] || echo "  Settings:     $app/$name"; done
  ! is_lock_held || echo "  Lock:         held, so an update would wait"
  read_containers && jq -r '
    def padded($width): . + " " * ($width + 2 - length);
    def state: if .status == "exited" then "exited (\(.exitCode))" elif .health and .isRunning then "\(.status), \(.health)" else .status end;
    (map(.service | length) | max) as $names | (map(state | length) | max) as $states
    | sort_by(.service, .number)[] | "  Service:      \(.service | padded($names))\(state | padded($states))\(.image)"' "$scratch/containers"
}

show_status() {
  [ $# -le 1 ] || usage_error "status takes at most one application."
  echo "deltaship module $MODULE_VERSION"
  if [ $# = 1 ]; then print_application "$1"; return; fi
  # One that was removed may have left its data, but has neither a release nor an outcome.
  for each in "$STATE_DIR"/apps/*; do
    if [ -f "$each/outcome" ] || grep -qsvx '1 - - -' "$each/state"; then set -- "$@" "${each##*/}"; fi
  done
  [ $# != 0 ] || echo "No application is installed."
  for each; do print_application "$each" || return 1; done
}

# Runs the steps that the client would, with the release that the function $2 makes. $1 names it in the outcome.
update_by_hand() {
  [ -w "$app" ] || fail "only root can change $app. Use sudo."
  claim_application && [ "$tried" = - ] || fail "an update of $project is under way. Wait for it, or end it with the Mender client."
  update=$scratch update_name=$1 work=$scratch/work
  health_seconds=120 settle_seconds=$SETTLE_SECONDS lock_seconds=$LOCK_SECONDS
  mkdir "$update/tmp" && find_stock_folder && finish_commit
  (step=ArtifactInstall && "$2" && apply_release && commit)
  succeeded=$?
  open_application "$project"
  clean_up
  return $succeeded
}

copy_current_release() {
  earlier=$app/releases/$current
  create_release && cp -a "$earlier/tree" "$earlier/list" "$earlier/images" "$release" || fail "cannot write to $app."
  cp "$earlier/name" "$release" 2>/dev/null || rm "$release/name"
}

apply_settings() {
  [ $# = 1 ] || usage_error "apply takes one application."
  open_known_application "$1"
  [ "$current" != - ] || fail "$project has no release yet. Its settings apply to the first."
  update_by_hand "A change of settings" copy_current_release
}

create_chosen_removal() { create_removal "$removal"; }

remove_application() {
  removal=application chosen=''
  for each; do
    case $each in
      --volumes | -v) removal=volumes ;;
      -*) usage_error "remove has no option $each." ;;
      *) [ -z "$chosen" ] && chosen=$each || usage_error "remove takes one application." ;;
    esac
  done
  [ -n "$chosen" ] || usage_error "remove needs the name of an application."
  open_known_application "$chosen"
  update_by_hand "The removal" create_chosen_removal &&
    say "The Mender server still shows the last release, and will not send it again unless it is forced."
}
