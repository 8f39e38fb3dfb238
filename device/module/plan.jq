# Works out what an update must change. It reads the containers that were found, and:
#   $networks, $volumes  all networks, and the project's volumes, as Docker describes them
#   $attached            a line "ID NETWORK,NETWORK" for each container of the device
#   $applied             the model that the last update applied, with the containers that it left and Compose's version
#   $present, $next      the models of the project's folder as it is and as it will be
#   $defined             the services of the next release, whatever their profile
#   $changed, $missing   the paths of shipped files that differ, and of those that only need putting back

def lines: split("\n") | map(select(. != ""));
def names: map(.Name);
def is_ours: .Labels["com.docker.compose.project"] == $project;
def within($parent): . + "/" | startswith(($parent | rtrimstr("/")) + "/");

. as $found | $next[0] as $after | $networks[0] as $networks | $volumes[0] as $volumes
| def containers: . as $name | $found | of([$name]);
  def ran: any(containers[]; .isRunning);

# The model that the containers were made from. One that a person made since is taken to follow the folder.
(($applied[0] | select(.compose == $composeVersion)) // null) as $record
| (if $record then
    reduce ($found[] | select(.id | among($record.containers) | not) | .service) as $name ($record.model;
      if $present[0].services[$name] then .services[$name] = $present[0].services[$name] else del(.services[$name]) end)
  else $present[0] // { services: {}, networks: {}, volumes: {} }
  end) as $before
| ($after.services | keys) as $services

# A service that a person started from a profile which no release chose is left alone.
| ($found | map(.service) | unique - $services | map(select($before.services[.] or (among($defined | lines) | not)))) as $retire
| ($found | of($services + $retire) | map(.id)) as $ownIds
| def is_shared: .Name as $name | any($attached | lines[] | split(" "); (.[0] | among($ownIds) | not) and any(.[1] // "" | split(",")[]; . == $name));

  def contradicts($wanted):
    ([$wanted.ipam.config[]?.subnet | strings] - [.IPAM.Config[]?.Subnet]) != []
    or .Driver != ($wanted.driver // "bridge") or .Internal != ($wanted.internal // false);
  ($networks | map(select(is_ours))) as $ownNetworks
| ($ownNetworks | map($after.networks[.Name] as $wanted | $before.networks[.Name] as $had | select($wanted and ($wanted.external | not))
    | select(if $had and ($had.external | not) then $had != $wanted else contradicts($wanted) end))) as $changedNetworks
| ($ownNetworks | map(select($after.networks[.Name] or is_shared | not)) | names) as $droppedNetworks
| ($changedNetworks != [] or ($after.networks | keys) - ($networks | names) != []) as $createsNetwork

| ($volumes | map($after.volumes[.Name] as $wanted | select(is_ours and $wanted and ($wanted.external | not))
    | select(.Driver != ($wanted.driver // "local") or (.Options // {}) != ($wanted.driver_opts // {} | map_values(tostring)))
    | select(($before.volumes[.Name] | [.name, .driver, .driver_opts]) != ($wanted | [.name, .driver, .driver_opts])))) as $changedVolumes

| ($changed | lines | map("\($folder)/\(.)")) as $changedPaths | ($missing | lines | map("\($folder)/\(.)")) as $missingPaths
| def is_stale: any($after.services[.].binds[] | select(within($folder)); . as $source
    | any($changedPaths[]; within($source)) or any($changedPaths[], $missingPaths[]; . as $path | $source | within($path)));
  def is_changed: $after.services[.] as $wanted
    | $takesOver or $before.services[.].signature != $wanted.signature or any(containers[]; .image != $wanted.image);

  ($services | map(select(is_changed))) as $changedServices
| ($services | map(select(is_stale))) as $stale
# A service with no container and no restart policy is a one-shot that has run, unless the whole project is down.
| ($services | map(select(containers == [] and $after.services[.].replicas > 0 and ($found == [] or $after.services[.].isPermanent)))) as $absent
| ($changedServices + $stale + $absent | unique) as $wanted
| ($services | map(select(any(containers[]; (.networks | keys | meets($changedNetworks | names)) or (.volumes | meets($changedVolumes | names)))))) as $uprooted

| def is_startable: containers | . != [] and all(is_stranded($networks | map(.Id); $found | map(.id)) | not);
  def with_sharers: closed_under(. as $set | $services[] | select(containers != [] and ($after.services[.] | .hosts + .lenders | meets($set))));
  def to_recreate: $changedServices + $uprooted + map(select(is_startable | not)) | with_sharers;
  # What runs must follow a service that it restarts with, and a service cannot start without the host of its namespaces.
  ($wanted | closed_under(. as $set
    | (to_recreate[] | select(ran)),
      ($services[] | select(ran and ($after.services[.].restartsWith | meets($set)))),
      ($after.services[.[]].hosts[] | select(ran | not)))) as $start
| ($start | to_recreate) as $recreate
| ($start + $recreate + $retire | unique) as $touched

| {
  found: {
    containers: $found,
    networks: $ownNetworks,
    networkIds: ($networks | map(.Id)),
    volumes: ($volumes | names)
  },
  before: $before,
  after: $after,
  # Whether the project's folder still describes what ran. It does not after an edit of an env file, for example.
  isFolderTrue: all($touched[]; $present[0].services[.].signature == $before.services[.].signature),
  touched: $touched,
  recreate: $recreate,
  retire: $retire,
  start: $start,
  # What was ill before, and only follows another service, is not this release's fault.
  judge: ($start | map(select($found == [] or among($changedServices + $stale) or (containers | . != [] and all(.isWell))))),
  replaceVolumes: $changedVolumes,
  # A network that is dropped may hold the addresses that a new one needs.
  removeNetworks: (($changedNetworks | names) + if $createsNetwork then $droppedNetworks else [] end),
  dropNetworks: $droppedNetworks,
  sharedNetworks: ($changedNetworks | map(select(is_shared)) | names),
  relabelledVolumes: ($volumes - $changedVolumes | names | map(select($before.volumes[.] and $after.volumes[.] and $before.volumes[.].labels != $after.volumes[.].labels))),
  mountPoints: [$after.services[].binds[] | select(startswith($folder + "/")) | ltrimstr($folder + "/")]
}
