# Says what to do next while services start. It reads the present containers, and $goal: a model, the services to
# start, those to judge, and whether this is a rollback. $pending are the services that were not started yet.
# $isLate says that the time is up, and $isPatient that a dependency which is not judged is still waited for.
#   start SERVICE...   these are ready
#   well MARK          all is well; the mark changes at each restart
#   unchecked          a health check has yet to run for the first time
#   wait, failed

. as $all | $goal[0] as $goal | $goal.model.services as $services | ($pending | split(" ") | map(select(. != ""))) as $pending
| def containers: . as $name | $all | of([$name]);
  def found: . as $name | $plan.found.containers | of([$name]);
  def must_finish: . as $name | any($services[]; .dependsOn[$name] == "service_completed_successfully");

  # One crash is forgiven, as a service may come up before another that it needs.
  def has_failed: (containers == [] and $services[.].replicas != 0)
    or any(containers[]; .restarts >= 2 or (.isRunning or .isFinished | not));
  def is_well: if must_finish then all(containers[]; .isFinished) else all(containers[]; .isWell) end;
  def is_unchecked: any(containers[]; .id as $id | .isRunning and .health == "starting"
    and .lastCheck == ([$plan.found.containers[] | select(.id == $id) | .lastCheck] | first));
  # With no restart policy, health check or port, a service that runs may be a one-shot that can still fail.
  def may_yet_finish: ($services[.] | .isPermanent or .hasPorts | not) and (any(found[]; .isRunning) | not)
    and any(containers[]; .isRunning and .health == null);

  def holds_back($condition):
    if among($pending) then true
    elif $condition == "service_started" then false
    elif among($goal.judge) and ($goal.isRollback | not) then is_well | not
    elif $isLate or ($isPatient | not) or has_failed then false
    elif $condition == "service_healthy" then any(containers[]; .isRunning and .health == "starting")
    else any(containers[]; .status == "running")
    end;

  ($goal.judge - $pending) as $judged
| ($pending | map(select(all($services[.].dependsOn // {} | to_entries[]; .value as $condition | .key | holds_back($condition) | not)))) as $ready
| if any($judged[]; has_failed) and ($pending == [] or ($goal.isRollback | not)) then "failed"
  elif $ready != [] then "start \($ready | join(" "))"
  elif $pending == [] and all($judged[]; is_well and ($isLate or (may_yet_finish | not))) then "well \($all | of($judged) | map([.id, .restarts]) | tojson)"
  elif any($judged[]; is_unchecked) then "unchecked"
  elif $isLate then "failed"
  else "wait"
  end
