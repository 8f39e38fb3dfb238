# The note: what an update found, and what it must change. plan.jq decides, and plan.json holds the result.

# Prints the model of the project in folder $1, as if it were at $2, and leaves what Compose printed in $scratch/resolved.
read_model() {
  case $compose_version in 1.*) config_flags= ;; *) config_flags='--format json' ;; esac
  # shellcheck disable=SC2086
  compose "$1" config $config_flags >"$scratch/config" &&
    jq -Rsj --arg from "$1" --arg to "$2" 'split($from) | join($to)' "$scratch/config" >"$scratch/resolved" || return 1
  variables=$1/.env
  [ -f "$variables" ] || variables=/dev/null
  jq -Rsc --arg project "$project" --rawfile variables "$variables" "$ORDER_JQ $YAML_JQ $MODEL_JQ" "$scratch/resolved"
}

# Sets $displaced to the place for what the selected release moves out of its way.
name_displaced() {
  [ -f "$note/stamp" ] || date -u +%Y%m%dT%H%M%SZ >"$note/stamp"
  displaced=$app/displaced/$(cat "$note/stamp")-${release##*/}
}

# Writes the models of the project as it is and as it will be into $scratch.
read_models() {
  find_compose
  echo null >"$scratch/present"
  if [ "$current" != - ] || [ -n "$stock" ]; then
    read_model "$earlier_folder" "$earlier_folder" >"$scratch/present" 2>/dev/null || echo null >"$scratch/present"
  fi
  : >"$scratch/defined"
  if [ -f "$release/removal" ]; then
    echo '{"services": {}, "networks": {}, "volumes": {}}' >"$scratch/next"
  else
    read_model "$staged" "$folder" >"$scratch/next" && cp "$scratch/resolved" "$release/resolved.yaml" || return 1
    compose "$staged" --profile '*' config --services >"$scratch/defined" 2>/dev/null || :
  fi
}

write_plan() {
  applied=$app/releases/$current/applied.json
  [ -s "$applied" ] || applied=/dev/null
  takes_over=false
  [ "$earlier_folder" = "$folder" ] || takes_over=true
  # shellcheck disable=SC2046
  read_containers && inspect network $(docker network ls -q) >"$scratch/networks" && inspect volume $(own_volumes) >"$scratch/volumes" &&
    docker ps -a --no-trunc --format '{{.ID}} {{.Networks}}' >"$scratch/attached" &&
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

# Keeps the model $1 of the plan, "before" or "after", as the one that the containers of release $2 now follow.
record_applied() {
  [ "$2" = - ] || { read_containers && query "{ compose: \$version, model: \$plan.$1, containers: map(.id) }" --arg version "$compose_version" \
    -c | replace "$app/releases/$2/applied.json"; }
}
