# What the plan, the install and the rollback share: sets of services, and the order in which they are handled.

def among($list): . as $item | any($list[]; . == $item);
def meets($list): any(.[]; among($list));
def of($services): map(select(.service | among($services)));

# Adds what `more` gives for the set, until that is nothing new.
def closed_under(more): (. + [more] | unique) as $grown | if ($grown | length) == (unique | length) then $grown else $grown | closed_under(more) end;

def dependencies($model): $model.services[.].dependsOn // {} | keys;

# Splits services into groups, each of which depends only on earlier ones.
def in_order($model):
  def groups:
    if . == [] then empty else
      . as $left | map(select(dependencies($model) | meets($left) | not)) | (if . == [] then $left else . end) as $ready
      | $ready, ($left - $ready | groups)
    end;
  . as $wanted | [$model.services | keys | groups | map(select(among($wanted)))] + [$wanted - ($model.services | keys)] | map(select(. != []));

# Whether a container cannot start any more, as a network or a container that it joined has been replaced.
def is_stranded($networkIds; $containerIds):
  ([.networks[] | select(. != "")] - $networkIds) + (.hosts - $containerIds) != [];

# The commands that stop containers, dependents first. Only Compose can run a pre_stop hook.
def stop_commands($model; $folder):
  map(select(.isRunning)) | . as $running | map(.service) | unique | in_order($model) | reverse[]
  | (map(select($model.services[.].hasStopHook)) | select(. != []) | @sh "{ compose \($folder) stop \(.) >&2 || :; }"),
    @sh "docker stop \(. as $group | $running | of($group) | map(.id))";

# Compose hands a container's anonymous volumes on to the one that replaces it. This stand-in holds them meanwhile.
def stand_in_command($project):
  [
    "--name", "\(.id[:12])_stand-in", "--network", "none",
    ({ project: $project, service, "container-number": .number, oneoff: "False", "config-hash": "stand-in" }
      | to_entries[] | "--label", "com.docker.compose.\(.key)=\(.value)"),
    (.anonymousVolumes[] | "--volume", "\(.name):\(.target)"),
    (.otherVolumeTargets[] | "--tmpfs", .),
    .imageId, "none"
  ] | @sh "docker create \(.)";

# The calls of the shell function $create that make the containers of $services, beside those in the input.
# Compose forgets a service's dependencies under --no-deps, and would replace it at the next `up`. So that flag is
# given only where Compose would otherwise create or replace something else. Compose 1 always gets it, as it would
# wait for dependencies that we have not started.
def create_commands($create; $model; $services; $inheriting; $counts):
  of($model.services | keys - $services) as $others
  | def is_complete: . as $name | among($services) or ($others | of([$name]) | length) == $model.services[$name].replicas;
    def flags:
      (if $model.isComposeV1 and $model.services[.].hosts != [] then "--name-hosts " else "" end) +
      if among($inheriting) then "--force-recreate --no-deps"
      elif $model.isComposeV1 then "--no-recreate --no-deps"
      elif [.] | closed_under(.[] | dependencies($model)[]) | all(is_complete and ($counts[.] // null) == null) then "--no-recreate"
      else "--no-recreate --no-deps"
      end;
    $services | in_order($model)[] | group_by(flags)[]
    | "\($create) \(.[0] | flags) " + ([(.[] | select($counts[.]) | "--scale", "\(.)=\($counts[.])"), .[]] | @sh);
