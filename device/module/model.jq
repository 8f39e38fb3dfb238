# Reduces what `compose config` prints to the project's model: its active services, and their networks and volumes.
# Two services with the same signature need the same container. $variables is the text of the project's .env.

def assignments($name): $variables | split("\n") | map(ltrimstr("export ") | select(startswith($name + "=")));

# Compose 1 also prints the services of profiles that are not active.
def active_services($isJson):
  (assignments("COMPOSE_PROFILES") | last // "" | [.[17:] | scan("[\\w.-]+")]) as $profiles
  | .services // {} | with_entries(select($isJson or (.value.profiles // [] | . == [] or meets($profiles))));

def named($key): (. // {}) + { key: $key, name: (.name // (.external | objects | .name) // (if .external then $key else "\($project)_\($key)" end)) };

def mounts:
  .volumes[]? | if type == "string" then split(":") | select(length > 1) | { source: .[0], type: (if .[0] | startswith("/") then "bind" else "volume" end) } else . end
  | select(.source);

startswith("{") as $isJson | (if $isJson then fromjson else from_yaml end) as $config
| ($config | active_services($isJson)) as $services
| def service_named($reference): $services | to_entries[] | select($reference == "service:\(.key)" or $reference == "container:\(.value.container_name)") | .key;
  $services | map_values(
    [(if .network_mode then [] else .networks // { default: null } | keys end)[] | . as $key | $config.networks[$key] | named($key)] as $networks
    | [mounts | select(.type == "volume") | .source as $key | $config.volumes[$key] | named($key)] as $volumes
    | [("configs", "secrets") as $kind | .[$kind][]? | $config[$kind][.source? // .] | . + { value: (if .environment then assignments(.environment) else null end) }] as $files
    | [.network_mode, .ipc, .pid | strings | service_named(.)] as $hosts
    | [(.volumes_from[]? | ltrimstr("service:") | split(":") | if .[0] == "container" then service_named(.[:2] | join(":")) else .[0] end)] as $lenders
    | {
      image,
      replicas: (.scale // .deploy.replicas // 1 | tonumber),
      dependsOn: (([$hosts[], $lenders[], (.links[]? | split(":")[0]) | { (.): "service_started" }] | add // {}) + (.depends_on // {} | map_values(.condition))
        | with_entries(select($services[.key]))),
      hosts: $hosts,
      lenders: $lenders,
      restartsWith: ($hosts + [.depends_on // {} | to_entries[] | select(.value.restart) | .key]),
      isPermanent: (.restart == "always" or .restart == "unless-stopped" or .deploy.restart_policy.condition == "any"),
      hasPorts: (.ports // [] | length > 0),
      hasStopHook: has("pre_stop"),
      startsByCompose: (has("post_start") or has("pre_start") or any($files[]; .content or .environment)),
      binds: [(mounts | select(.type == "bind") | .source), ($files[].file, $volumes[].driver_opts.device | strings)],
      networks: $networks,
      volumes: $volumes,
      # A service that has .env as its env_file also gets the variables that we put there for Compose.
      signature: [del(.build, .develop, .profiles, .environment.COMPOSE_PROJECT_NAME, .environment.COMPOSE_FILE), $files, ($networks, $volumes | map(.name))]
    })
| def by_name(items): [items | { (.name): . }] | add // {};
  { isComposeV1: ($isJson | not), networks: by_name(.[].networks[]), volumes: by_name(.[].volumes[]), services: map_values((.networks, .volumes) |= map(.name)) }
