# The note: what an update found, and what it must change. plan.jq decides, and plan.json holds the result.

# Writes the model of the project in folder $1, as if it were at $2, to file $3, and what Compose printed to $3.resolved.
read_model() {
  case $compose_version in 1.*) config_flags= ;; *) config_flags='--format json' ;; esac
  # shellcheck disable=SC2086
  compose "$1" config $config_flags >"$3.config" &&
    jq -Rsj --arg from "$1" --arg to "$2" 'split($from) | join($to)' "$3.config" >"$3.resolved" || return 1
  variables=$1/.env
  [ -f "$variables" ] || variables=/dev/null
  jq -Rsc --arg project "$project" --rawfile variables "$variables" "$ORDER_JQ $YAML_JQ $MODEL_JQ" "$3.resolved" >"$3"
}

# Sets $displaced to the place for what the selected release moves out of its way.
name_displaced() {
  [ -f "$note/stamp" ] || date -u +%Y%m%dT%H%M%SZ >"$note/stamp"
  displaced=$app/displaced/$(cat "$note/stamp")-${release##*/}
}

read_present_model() {
  { [ "$current" != - ] || [ -n "$stock" ]; } && read_model "$earlier_folder" "$earlier_folder" "$scratch/present"
}

# Writes the models of the project as it is and as it will be into $scratch. Compose is slow to start, so both run at once.
read_models() {
  find_compose
  { read_present_model 2>/dev/null || echo null >"$scratch/present"; } &
  reader=$!
  if [ -f "$release/removal" ]; then
    echo '{"services": {}, "networks": {}, "volumes": {}}' >"$scratch/next"
  else
    read_model "$staged" "$folder" "$scratch/next" && cp "$scratch/next.resolved" "$release/resolved.yaml"
  fi
  is_read=$?
  wait $reader
  return $is_read
}

# Lists the next release's services of every profile. They matter only if a container is of none that the release chose.
list_defined_services() {
  [ ! -f "$release/removal" ] || return 0
  jq -e --slurpfile next "$scratch/next" 'all($next[0].services[.[].service]; . != null)' "$scratch/containers" >/dev/null ||
    compose "$staged" --profile '*' config --services 2>/dev/null || :
}

# Writes what Docker has into $scratch, with two of its calls at a time.
read_engine() {
  # shellcheck disable=SC2046
  { inspect network $(docker network ls -q) >"$scratch/networks" && inspect volume $(own_volumes) >"$scratch/volumes"; } &
  reader=$!
  read_containers && docker ps -a --no-trunc --format '{{.ID}} {{.Networks}}' >"$scratch/attached"
  is_read=$?
  wait $reader && return $is_read
}

write_plan() {
  applied=$app/releases/$current/applied.json
  [ -s "$applied" ] || applied=/dev/null
  takes_over=false
  [ "$earlier_folder" = "$folder" ] || takes_over=true
  read_engine && list_defined_services >"$scratch/defined" &&
    jq -c --arg project "$project" --arg folder "$folder" --arg composeVersion "$compose_version" --argjson takesOver $takes_over \
      --slurpfile networks "$scratch/networks" --slurpfile volumes "$scratch/volumes" --rawfile attached "$scratch/attached" \
      --slurpfile applied "$applied" --slurpfile present "$scratch/present" --slurpfile next "$scratch/next" \
      --rawfile defined "$scratch/defined" --rawfile changed "$note/changed" --rawfile missing "$note/missing" \
      "$ORDER_JQ $PLAN_JQ" "$scratch/containers" >"$note/plan.json" &&
    query '$plan.mountPoints[]' >"$note/mount-points" && query 'of($plan.touched)[].id' >"$scratch/touched"
}

# Takes the note for the selected release, and refuses one that cannot be applied. Nothing that runs is touched.
take_note() {
  rm -rf "$note" && mkdir "$note" && name_displaced && stage_files "$current" || fail "cannot write to $app."
  read_models || refuse "Compose cannot read the new release of $project on this device."
  write_plan || fail "cannot find out the state of $project."
  check_volumes_and_networks
  pull_missing_images
}

# Keeps the model $1 of the plan, "before" or "after", as the one that the containers of release $2, as last read, now follow.
record_applied() {
  [ "$2" = - ] || query "{ compose: \$version, model: \$plan.$1, containers: map(.id) }" --arg version "$compose_version" -c |
    replace "$app/releases/$2/applied.json"
}
