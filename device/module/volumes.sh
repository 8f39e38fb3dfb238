# Volumes and networks. Docker cannot change either, so one whose options change is removed and made again.

# Whether removing volume $1 loses nothing: it is empty, or only stands for a device, a folder or a share.
is_volume_disposable() {
  place=$(docker volume inspect --format '{{.Driver}} {{if index .Options "device"}}device{{else}}{{.Mountpoint}}{{end}}' "$1") || return 1
  case $place in
    'local device') ;;
    'local /'*) [ -d "${place#local }" ] && [ -z "$(ls -A "${place#local }")" ] ;;
    *) false ;;
  esac
}

check_volumes_and_networks() {
  [ "$(query '$plan | .replaceVolumes + .sharedNetworks + .relabelledVolumes | length')" != 0 ] || return 0
  for name in $(query '$plan.replaceVolumes[].Name'); do
    is_volume_disposable "$name" ||
      refuse "the options of the volume $name changed, and Docker cannot apply that without losing its data. Give it a new name."
    [ -z "$(docker ps -aq --no-trunc --filter "volume=$name" | lines_not_in - "$scratch/touched")" ] ||
      refuse "the options of the volume $name changed, and a container that is not the release's uses it. Remove that container."
  done
  for name in $(query '$plan.sharedNetworks[]'); do
    refuse "the settings of the network $name changed, and a container that is not the release's is on it. Remove that container."
  done
  for name in $(query '$plan.relabelledVolumes[]'); do say "The volume $name keeps its labels, as Docker cannot change them."; done
}

# Its service may have written to it since the check.
replace_volume() {
  is_volume_disposable "$1" && docker volume rm "$1" || { say "The volume $1 holds data now, or is in use." && false; }
}

remove_new_volume() {
  if is_volume_disposable "$1"; then docker volume rm "$1" || :; else say "The volume $1 is kept, as the failed release wrote to it."; fi
}

# Removes a volume that has the failed release's options, after moving away what that release wrote to it.
clear_volume() {
  is_volume_disposable "$1" || {
    place=$(docker volume inspect --format '{{.Mountpoint}}' "$1") && [ -d "$place" ] && mkdir -p "$displaced.failed" &&
      cp -a "$place" "$displaced.failed/$1" && say "What the failed release wrote to the volume $1 is kept in $displaced.failed/$1."
  } && docker volume rm "$1"
}

own_volumes() { docker volume ls -q --filter "label=com.docker.compose.project=$project"; }
own_networks() { docker network ls -q --filter "label=com.docker.compose.project=$project"; }

restore_volumes_and_networks() {
  # shellcheck disable=SC2046
  inspect volume $(own_volumes) >"$scratch/volumes" && inspect network $(own_networks) >"$scratch/networks" || return 1
  try_each '
    def flags($flag): . // {} | to_entries[] | $flag, "\(.key)=\(.value)";
    ($networks[0] | map(select(.Id | among($plan.found.networkIds)))) as $kept
    | (($networks[0] - $kept)[] | @sh "docker network rm \(.Id)"),
      ($plan.found.networks[] | select(.Name | among($kept | map(.Name)) | not) | @sh "docker network create \([
        "--driver", .Driver, "--ipam-driver", .IPAM.Driver,
        (select(.Internal) | "--internal"), (select(.Attachable) | "--attachable"), (select(.EnableIPv6) | "--ipv6"),
        (select(.EnableIPv4 == false) | "--ipv4=false"),
        (.IPAM.Config[]? | "--subnet", .Subnet, (.Gateway | strings | "--gateway", .), (.IPRange | strings | "--ip-range", .),
          (.AuxiliaryAddresses | flags("--aux-address"))),
        (.IPAM.Options | flags("--ipam-opt")), (.Options | flags("--opt")), (.Labels | flags("--label")), .Name])"),
      ($volumes[0][].Name | select(among($plan.found.volumes) | not) | @sh "remove_new_volume \(.)"),
      ($plan.replaceVolumes[] | . as $noted | [$volumes[0][] | select(.Name == $noted.Name)] as $there
        | select(any($there[]; [.Driver, .Options // {}] == ($noted | [.Driver, .Options // {}])) | not)
        | ($there[] | @sh "clear_volume \(.Name)"),
          @sh "docker volume create \(["--driver", .Driver, (.Options | flags("--opt")), (.Labels | flags("--label")), .Name])")' \
    --slurpfile networks "$scratch/networks" --slurpfile volumes "$scratch/volumes"
}

# To make one container again, Compose also makes the networks and volumes of the project's other services. These go if
# they were not found, and nothing uses them.
remove_unasked_volumes_and_networks() {
  # shellcheck disable=SC2046
  read_containers && inspect network $(own_networks) >"$scratch/networks" || return 1
  try_each '
    ([.[].networks | keys[]] + ($plan.found.networks | map(.Name))) as $kept
    | ($networks[0][] | select((.Id | among($plan.found.networkIds)) or (.Name | among($kept)) | not) | @sh "docker network rm \(.Id)"),
      (($volumes | split("\n")) - $plan.found.volumes - [.[].volumes[]] | .[]
        | @sh "! is_volume_disposable \(.) || docker volume rm \(.)")' \
    --slurpfile networks "$scratch/networks" --arg volumes "$(own_volumes)"
}
