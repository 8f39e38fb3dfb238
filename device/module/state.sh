# What the module keeps. Each application has a folder under $STATE_DIR/apps:
#   project/           the Compose project, always at this path
#   device.env, device.override.yaml   the settings of this device, which an operator writes
#   releases/ID/       what one update shipped (tree, list, images), and how Compose read it (applied.json, resolved.yaml)
#   releases/ID/note/  what that update found and planned, until it can no longer be rolled back
#   displaced/         files that were written on the device, and stood where a release had its own
#   waiting            images that are loaded for an update that the application's lock held off
#   unused-volumes     anonymous volumes that hold data, and whose service has gone
#   outcome            how the last update went
#   state              "1 CURRENT PREVIOUS TRIED". While TRIED is not "-", what runs may be any mix of it and CURRENT.

now() { IFS=. read -r seconds _ </proc/uptime && echo "$seconds"; }

open_application() {
  project=$1
  case $project in '' | *[!a-z0-9_-]*) fail "\"$project\" is not a Compose project's name." ;; esac
  app=$STATE_DIR/apps/$project
  folder=$app/project
  state_format=1 current=- previous=- tried=-
  [ ! -f "$app/state" ] || read -r state_format current previous tried <"$app/state"
  [ "$state_format" = 1 ] || refuse "$app/state is from a newer version of this module. Update the module."
}

write_state() {
  current=$1 previous=$2 tried=$3
  echo "1 $1 $2 $3" | replace "$app/state" || fail "cannot write $app/state."
}

# Makes release $1 the one that the steps work on.
select_release() {
  release=$app/releases/$1
  note=$release/note
}

# Makes and selects a release that has no files and no images.
create_release() {
  mkdir -p "$app/releases" "$folder" && release=$(mktemp -d "$app/releases/XXXXXX") && select_release "${release##*/}" &&
    mkdir "$release/tree" && : >"$release/list" && : >"$release/images" && printf '%s\n' "$update_name" >"$release/name"
}

list_of() { if [ "$1" = - ]; then echo /dev/null; else echo "$app/releases/$1/list"; fi; }

record_outcome() {
  [ ! -d "${app:-}" ] || printf '%s %s %s\n' "$(date -u +%Y-%m-%dT%H:%M:%SZ)" "$update_name" "$*" >"$app/outcome" || :
}

# Keeps the client and a person from changing one application at once. A process that has died owns nothing.
claim_application() {
  claim=$RUN_DIR/$project.pid
  if read -r owner owners_scratch <"$claim" && [ "$owner" != $$ ] && [ -d "$owners_scratch" ] &&
    grep -q deltaship "/proc/$owner/cmdline"; then return 1; fi 2>/dev/null
  echo "$$ $scratch" >"$claim" || :
}
