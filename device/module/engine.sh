# Docker and Compose.

# After a reboot, the client may be up before Docker is.
find_docker() {
  [ -z "${docker_root:-}" ] || return 0
  command -v docker >/dev/null || refuse "the program docker is missing. Install it."
  deadline=$(($(now) + 120))
  facts='{{range .ClientInfo.Plugins}}{{if eq .Name "compose"}}{{.Version}}{{end}}{{end}}|{{.ServerVersion}}|{{.Driver}} {{.DriverStatus}}'
  until engine=$(docker info --format "$facts|{{.DockerRootDir}}" 2>/dev/null) && [ -n "${engine#*|*|*|}" ]; do
    [ "$(now)" -lt "$deadline" ] || refuse "the Docker engine does not answer."
    sleep 1
  done
  docker_root=${engine#*|*|*|} plugin_version=${engine%%|*} engine=${engine#*|}
  docker_version=${engine%%|*} engine=${engine#*|}
  storage_driver=${engine%%|*}
}

uses_containerd() { case $storage_driver in *io.containerd.snapshotter*) ;; *) false ;; esac }

find_compose() {
  [ -z "${compose_version:-}" ] || return 0
  find_docker
  if [ -z "$COMPOSE" ] && [ -n "$plugin_version" ]; then
    COMPOSE='docker compose' compose_version=${plugin_version#v}
  else
    : "${COMPOSE:=docker-compose}"
    compose_version=$($COMPOSE version --short 2>/dev/null) ||
      refuse "the program docker-compose is missing, and so is Docker's compose plugin. Install either."
  fi
}

# Runs Compose in folder $1, with a time limit, as it has none of its own. Orphans are ours to deal with.
compose() {
  # shellcheck disable=SC2086
  (cd "$1" && shift && COMPOSE_IGNORE_ORPHANS=1 COMPOSE_REMOVE_ORPHANS=0 exec $COMPOSE --project-name "$project" "$@") </dev/null 9<&- &
  job=$!
  (limit=$(($(now) + RECOVERY_SECONDS)) && while [ "$(now)" -lt $limit ]; do sleep 1; done && kill $job) </dev/null >/dev/null 2>&1 9<&- &
  watchdog=$!
  wait $job
  result=$?
  kill $watchdog 2>/dev/null
  return $result
}

image_id() { docker image inspect --format '{{.Id}}' "$1" 2>/dev/null; }

container_ids() {
  docker ps -aq --no-trunc --filter "label=com.docker.compose.project=$project" --filter label=com.docker.compose.oneoff=False
}

# Prints, as a JSON array, the things of kind $1 that the other arguments name. One that has just gone is left out.
inspect() {
  kind=$1
  shift
  if [ $# = 0 ]; then echo '[]'; else docker "$kind" inspect "$@" 2>/dev/null | grep ''; fi
}

# Writes the project's containers to $scratch/containers, in the form that containers.jq gives them.
read_containers() {
  # shellcheck disable=SC2086
  ids=$(container_ids) && inspect container $ids >"$scratch/inspected" &&
    jq -c "$CONTAINERS_JQ" "$scratch/inspected" >"$scratch/containers"
}

# Runs a jq filter on the present containers, with the note's plan as $plan. Other arguments go to jq.
query() {
  filter=$1
  shift
  jq -r --slurpfile plans "$note/plan.json" "$@" "$ORDER_JQ \$plans[0] as \$plan | $filter" "$scratch/containers"
}

# Runs the commands that `query` prints, and stops at the first that fails. The filter must quote with @sh.
carry_out() { commands=$(query "$@") && (eval "$(printf '%s\n' "$commands" | sed '/./ s/$/ || exit 1/')") >/dev/null; }

# As carry_out, but a failure does not keep the other commands from running.
try_each() { commands=$(query "$@") && (failed=0 && eval "$(printf '%s\n' "$commands" | sed '/./ s/$/ || failed=1/')" && exit $failed) >/dev/null; }
