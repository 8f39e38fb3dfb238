# Stopping, making and starting containers, as the note's plan says.

# Takes flags and services. Compose reads the project in $source_folder, or the file that $source_flags name.
create() {
  flags=$source_flags
  if [ "$1" = --name-hosts ]; then
    shift
    name_hosts >"$scratch/named.yaml" || return 1
    flags="--project-directory . --file $scratch/named.yaml"
  fi
  # shellcheck disable=SC2086
  compose "$source_folder" $flags up --no-start --no-build "$@" >&2
}

# Compose 1 gives a service a namespace of its own if the service that it should join is not running yet. This prints the
# project with that service's container named in its place.
name_hosts() {
  # shellcheck disable=SC2086
  compose "$source_folder" $source_flags config >"$scratch/config" && read_containers &&
    sed "$(query '.[] | "/^    [a-z_]*: service:\(.service)$/ s/service:.*/container:\(.id)/"')" "$scratch/config"
}

stop_touched() {
  carry_out 'of($plan.touched) | stop_commands($plan.before; $folder)' --arg folder "$earlier_folder"
}

# A service that the release drops is only parked until the commit, so that a rollback finds it as it was.
replace_containers() {
  carry_out '
    ($plan.replaceVolumes | map(.Name)) as $replaced
    | (of($plan.retire)[] | if .volumes | meets($replaced) then @sh "docker rm \(.id)"
       else @sh "docker update --restart no \(.id)", @sh "docker rename \(.id) \("\(.id[:12])_retired")" end),
      (of($plan.recreate) | (.[] | select(.anonymousVolumes != []) | stand_in_command($project)), (select(. != []) | @sh "docker rm \(map(.id))")),
      ($plan.replaceVolumes[] | @sh "replace_volume \(.Name)"),
      ($plan.removeNetworks[] | @sh "docker network rm \(.)"),
      create_commands("create"; $plan.after; $plan.recreate; map(select(.anonymousVolumes != []) | .service); {})' --arg project "$project"
}

# Removes the containers that the update made. A noted one that was never stopped goes on running.
withdraw_containers() {
  read_containers || return 1
  try_each '
    of($plan.touched) | map(select([.id, .startedAt] | among($plan.found.containers | map([.id, .startedAt])) | not))
    | stop_commands($plan.after; $folder),
      (map(select(.id | among($plan.found.containers | map(.id)) | not))
        | (select(. != []) | @sh "docker rm --force \(map(.id))"),
          ([.[].anonymousVolumes[].name] - [$plan.found.containers[].anonymousVolumes[].name] | unique[] | @sh "remove_new_volume \(.)"))' \
    --arg folder "$folder"
}

# Brings back each noted container that is gone or can no longer start, with its anonymous volumes.
restore_containers() {
  read_containers || return 1
  try_each '
    . as $present | map(.id) as $ids | ($plan.found.containers | of($plan.touched)) as $noted
    | ($noted | map(select((.id | among($ids) | not) or is_stranded($networkIds | split("\n"); $ids)) | .service)
      | closed_under(. as $set | $noted[].service | select($plan.before.services[.] | .hosts + .lenders // [] | meets($set)))
      | map(select($plan.before.services[.]))) as $lost
    | ($noted | of($lost)) as $gone
    | ($gone | group_by(.service) | map(select(length != $plan.before.services[.[0].service].replicas) | { (.[0].service): length }) | add // {}) as $counts
    | (($noted - $gone)[] | select(.id as $id | .name != ($present[] | select(.id == $id) | .name))
        | @sh "docker rename \(.id) \(.name)"),
      (($noted - $gone)[] | select(.id as $id | .policy != ($present[] | select(.id == $id) | .policy))
        | @sh "docker update --restart \(.policy) \(.id)"),
      ($gone | unique_by(.image)[] | select(.image | startswith("sha256:") | not) | @sh "docker tag \(.imageId) \(.image)"),
      ($gone[] | select(.anonymousVolumes != []) | stand_in_command($project)),
      ($present | of($lost) | select(. != []) | @sh "docker rm --force \(map(.id))"),
      create_commands("recreate"; $plan.before; $lost; $gone | map(select(.anonymousVolumes != []) | .service); $counts)' \
    --arg project "$project" --arg networkIds "$(docker network ls -q --no-trunc)"
}

# As `create`, for the earlier release. If one description of it does not work any more, the other is tried.
recreate() {
  ! create "$@" || return 0
  [ -f "$resolved" ] || return 1
  if [ -n "$source_flags" ]; then source_flags=; else source_flags=$resolved_flags; fi
  create "$@"
}

# Starts the services in the arguments. A failure shows in their state, which is judged next.
start_services() {
  try_each '
    ($names | split(" ")) as $names | ($names | map(select($goal[0].model.services[.].startsByCompose))) as $special
    | ($special | select(. != []) | @sh "start_by_compose \(.)"),
      (of($names - $special) | map(select(.id | among($goal[0].leaveStopped) | not)) | select(. != []) | @sh "docker start \(map(.id))")' \
    --arg names "$*" --slurpfile goal "$scratch/goal"
}

# Only Compose runs hooks, and writes inline configs into a container.
start_by_compose() {
  # shellcheck disable=SC2086
  compose "$source_folder" $source_flags up --detach --no-build --no-deps --no-recreate "$@" >&2
}

# A health check with a long interval may take this many seconds, beyond the time limit, to run for the first time.
FIRST_CHECK_SECONDS=3600

# Starts the services of $scratch/goal in their order, and succeeds once the judged ones have been well for $2 seconds.
# They have $1 seconds to get there. A dependency that is not judged is waited for as long, or for $3 seconds.
start_and_watch() {
  pending=$(jq -r '.start | join(" ")' "$scratch/goal")
  deadline=$(($(now) + $1)) patience=$(($(now) + ${3:-$1})) last_verdict=''
  while :; do
    is_late=false is_patient=true
    [ "$(now)" -lt "$deadline" ] || is_late=true
    [ "$(now)" -lt "$patience" ] || is_patient=false
    read_containers && verdict=$(query "$WATCH_JQ" --slurpfile goal "$scratch/goal" --arg pending "$pending" \
      --argjson isLate $is_late --argjson isPatient $is_patient) ||
      verdict=$(if $is_late; then echo failed; else echo wait; fi)
    case $verdict in
      start*)
        # shellcheck disable=SC2086
        start_services ${verdict#start } || :
        pending=$(for name in $pending; do has_word "${verdict#start }" "$name" || printf '%s ' "$name"; done)
        ! $is_late || deadline=$(($(now) + $1))
        last_verdict=''
        continue
        ;;
      'well []') return 0 ;;
      well*)
        if [ "$verdict" != "$last_verdict" ]; then
          case $is_late$last_verdict in truewell*) return 1 ;; esac
          calm_since=$(now)
        fi
        [ $(($(now) - calm_since)) -lt "$2" ] || return 0
        ;;
      unchecked) [ "$(now)" -lt $((deadline + FIRST_CHECK_SECONDS)) ] || return 1 ;;
      failed) return 1 ;;
    esac
    last_verdict=$verdict
    sleep 1
  done
}

# Logs the state and last words of the started services that are not well.
report_failures() {
  read_containers || return 0
  query 'of($goal[0].start) | map(select((.isWell | not) or .restarts > 0 or (.service as $name | .isRunning and
      any($goal[0].model.services[]; .dependsOn[$name] == "service_completed_successfully"))))
    | sort_by(.status == "created") | .[:10][]
    | "\(.id) \(.service): \(.status), \(.health // "exit code \(.exitCode)")\(if .restarts > 0 then ", restarted \(.restarts) times" else "" end)"' \
    --slurpfile goal "$scratch/goal" | while read -r id condition; do
    say "Service $condition. The end of its log:"
    {
      docker logs --tail 50 "$id" 2>&1 | tail -c 6000
      docker inspect "$id" | jq -r '.[0].State | "", (.Error | select(. != "")), (.Health.Log[-1:][]? | "Health check: \(.Output[:1000])")'
    } | sed 's/^/  /' >&2
  done
}
