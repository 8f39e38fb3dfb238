# The way back, to what the note says was found.

# A one-shot or a dependency that hangs holds back the earlier services for at most this many seconds.
ROLLBACK_ORDER_SECONDS=30
ROLLBACK_SETTLE_SECONDS=60

# The client also rolls back after a commit that it did not see end.
roll_back() {
  new=$(cat "$update/tmp/release" 2>/dev/null) || new=
  if [ "$current" = "$new" ]; then
    find_docker
    free_reserves
    write_state "$previous" - "$current"
  fi
  recover
}

# Brings back the current release if another was tried, and fails if what was well before is not well again.
# With no current release, that is the stock module's, or nothing.
recover() {
  [ "$tried" != - ] || return 0
  find_docker
  find_compose
  find_stock_folder
  say "Going back to the earlier release of $project."
  select_release "$tried"
  [ -f "$note/plan.json" ] || note_first_version
  name_displaced
  withdraw_containers
  free_reserves
  restore_files && undo_take_over || fail "cannot restore the files in $folder."
  restore_volumes_and_networks
  choose_source
  restore_containers
  restart_earlier
  is_back=$?
  remove_unasked_volumes_and_networks
  read_containers && record_applied before "$current"
  # Even a release that no longer starts is the current one. Otherwise no later update could mend it.
  write_state "$current" - -
  record_rollback $is_back
  # A rollout looks for these lines, to tell the user how the device is.
  if [ $is_back = 0 ]; then say "$project is as it was before the update."; else say "The earlier release of $project does not start."; fi
  return $is_back
}

record_rollback() {
  outcome=$(cut -d' ' -f2- "$app/outcome" 2>/dev/null)
  case $outcome in *' failed: '*) ;; *) outcome="$(cat "$release/name" 2>/dev/null || echo unnamed) was not completed." ;; esac
  if [ "$1" = 0 ]; then ending='It was rolled back.'; else ending='It was rolled back, and the earlier release does not start.'; fi
  (update_name=$outcome && record_outcome "$ending")
}

# Containers are made again from the project's folder, unless that no longer says what ran.
choose_source() {
  resolved=$app/releases/$current/resolved.yaml
  resolved_flags="--project-directory . --file ../releases/$current/resolved.yaml"
  source_folder=$earlier_folder source_flags=''
  [ ! -f "$resolved" ] || [ "$(query '$plan.isFolderTrue')" = true ] || source_flags=$resolved_flags
}

# Starts what ran before. A one-shot runs again only if the failed release ran its own, and nothing depends on its result.
# After a power cut, Docker has also left down what has no restart policy, and started what has the policy "always".
restart_earlier() {
  read_containers || return 1
  try_each '[$plan.found.containers[] | select(.isRunning | not) | select((.service | among($plan.touched)) or .policy == "always") | .id] as $stopped
    | map(select(.id | among($stopped))) | stop_commands($plan.before; $folder)' --arg folder "$earlier_folder"
  query '
    . as $present | $plan.found.containers as $found
    | def is_as_found: [.id, .startedAt] | among($present | map([.id, .startedAt]));
      def is_down: .service as $name | $present | of([$name]) | any(.isRunning | not);
      ($found | map(select(.isRunning and ((.service | among($plan.touched)) or (is_down and .policy != "unless-stopped"))))) as $ran
    | ($found | map(select(.isFinished and (.service | among($plan.start)) and (is_as_found | not)))) as $oneShots
    | ($ran + $oneShots | map(.service) | unique) as $start
    | {
      isRollback: true, model: $plan.before, start: $start,
      judge: ($ran | map(select(.isWell and (.service | among($plan.touched))) | .service) | unique),
      leaveStopped: ($found - $ran - $oneShots | map(.id))
    }' -c >"$scratch/goal" || return 1
  [ "$settle_seconds" -le $ROLLBACK_SETTLE_SECONDS ] || settle_seconds=$ROLLBACK_SETTLE_SECONDS
  start_and_watch "$health_seconds" "$settle_seconds" $ROLLBACK_ORDER_SECONDS
  is_well=$?
  report_failures
  return $is_well
}
