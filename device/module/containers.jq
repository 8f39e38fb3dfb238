# Reduces the output of `docker container inspect` to what the module decides by.

map(
  (.HostConfig.RestartPolicy | if .Name == "" then "no" elif .MaximumRetryCount > 0 then "\(.Name):\(.MaximumRetryCount)" else .Name end) as $policy
  | ($policy | . == "always" or . == "unless-stopped") as $isPermanent
  | [.Mounts[]? | select(.Type == "volume" and (.Name | test("^[0-9a-f]{64}$")))] as $anonymous
  | {
    id: .Id,
    name: .Name[1:],
    service: .Config.Labels["com.docker.compose.service"],
    number: (.Config.Labels["com.docker.compose.container-number"] // "1"),
    image: .Config.Image,
    imageId: .Image,
    policy: $policy,
    status: .State.Status,
    exitCode: .State.ExitCode,
    error: .State.Error,
    startedAt: .State.StartedAt,
    restarts: .RestartCount,
    health: .State.Health.Status,
    lastCheck: (.State.Health.Log // [] | last | .Start),
    isRunning: .State.Running,
    isFinished: (.State.Status == "exited" and .State.ExitCode == 0 and ($isPermanent | not)),
    binds: [.Mounts[]? | select(.Type == "bind") | .Source],
    volumes: [.Mounts[]? | select(.Type == "volume") | .Name],
    anonymousVolumes: ($anonymous | map({ name: .Name, target: .Destination })),
    otherVolumeTargets: ((.Config.Volumes // {} | keys) - ($anonymous | map(.Destination))),
    networks: (.NetworkSettings.Networks // {} | del(.none, .host, .bridge) | map_values(.NetworkID)),
    # The containers whose namespaces it joins.
    hosts: [.HostConfig | .NetworkMode, .IpcMode, .PidMode | strings | select(test("^container:[0-9a-f]{64}$")) | .[10:]]
  }
  | .isWell = (.isFinished or (.status == "running" and (.health // "healthy") == "healthy"))
)
