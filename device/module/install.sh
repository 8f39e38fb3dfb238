# The way forward: checking the device, installing, committing and cleaning up.

# $1 is how much of the artifact is still to be downloaded.
check_device() {
  find_docker
  find_compose
  mkdir -p "$STATE_DIR" || fail "cannot create $STATE_DIR. Set STATE_DIR in /etc/mender/deltaship.conf."
  find_stock_folder
  [ "$removal" = - ] || return 0
  ! is_file_delta || check_base_files
  taken=0 work_kib=0 engine_kib=$((2 * RESERVE_KIB)) is_loaded=true
  [ "$earlier_folder" = "$folder" ] || taken=$(du -sk "$stock" | cut -f1)
  find_image_store
  if ! are_ours "$tags"; then
    check_programs_and_base
    plan_layers
    measure_loading
    is_loaded=false
  fi
  check_space "$update" $(($1 + work_kib)) "$image_store" "$engine_kib" "$STATE_DIR" $((taken + project_kib))
}

# Ends what an earlier update left open, so that another can begin.
settle_earlier_update() {
  recover || :
  finish_commit
}

unpack_release() {
  create_release || fail "cannot write to $app."
  if is_file_delta; then
    rebuild_tree || fail "the files of $project could not be rebuilt. Send this device the full artifact."
  else
    tar -xpf "$update/files/project.tar" -C "$release/tree" && cp "$update/files/project.list" "$release/list" || fail "cannot write to $app."
  fi
  $is_loaded || load_images
  list_images >"$release/images" || fail "cannot write to $app."
}

install() {
  settle_earlier_update
  check_device 0
  [ "$current" != - ] || [ -n "$stock" ] || [ -z "$(container_ids)" ] ||
    refuse "a project named $project runs here, and no update module started it. Take it down first."
  if [ "$removal" = - ]; then unpack_release; else create_removal "$removal"; fi
  apply_release
}

# Takes the application from the current release to the selected one, short of the commit.
apply_release() {
  take_note
  if [ "$(query '$plan.touched | length')" != 0 ] && ! take_lock; then
    replace "$app/waiting" <"$release/images" || fail "cannot write to $app."
    await_lock || refuse "$project held its lock for $lock_seconds seconds. The images stay loaded for the next attempt."
    take_note
  fi
  hold_reserves

  # Until here, nothing that runs was touched.
  echo "${release##*/}" >"$update/tmp/release" || fail "cannot write to $update."
  record_outcome "did not finish"
  write_state "$current" - "${release##*/}"
  rm -f "$app/waiting"
  if [ -f "$release/removal" ]; then say "Stopping $project."; else say "Starting the new release of $project."; fi
  stop_touched || abandon "cannot stop the services of $project."
  release_lock
  [ "$earlier_folder" = "$folder" ] || take_over || abandon "cannot copy $stock to $folder."
  switch_files "$current" || abandon "cannot write to $folder."
  source_folder=$folder source_flags=''
  query '{ model: $plan.after, start: $plan.start, judge: $plan.judge, leaveStopped: [] }' -c >"$scratch/goal"
  replace_containers || abandon "the new release of $project cannot be started."
  if ! start_and_watch "$health_seconds" "$settle_seconds"; then
    report_failures
    abandon "the new release of $project did not become healthy."
  fi
  record_applied after "${release##*/}" && : >"$note/checked" && sync || abandon "cannot write to $app."
  record_outcome "is installed, and waits for its commit"
}

# The client needs room for its own state before it can ask for the rollback.
abandon() {
  withdraw_containers
  free_reserves
  fail "$@"
}

commit() {
  new=$(cat "$update/tmp/release" 2>/dev/null) || fail "there is nothing to commit."
  [ "$current" != "$new" ] || return 0
  select_release "$new"
  # A release with no note was installed by the first version of this module, which left no sign of its checks.
  [ "$tried" = "$new" ] && { [ -f "$note/checked" ] || [ ! -d "$note" ]; } ||
    fail "the install of $project did not finish, so it cannot be committed. Roll it back."
  write_state "$new" "$current" -
  record_outcome succeeded
}

# Removes what was kept only for a rollback of the current release.
finish_commit() {
  select_release "$current"
  [ "$current" != - ] && [ "$tried" = - ] || return 0
  find_docker
  if [ -f "$note/plan.json" ]; then
    name_displaced
    read_containers && try_each '
      (of($plan.retire) | map(select(.id | among($plan.found.containers | map(.id)))) | select(. != []) | @sh "docker rm --force \(map(.id))"),
      ($plan.dropNetworks - $plan.removeNetworks | .[] | @sh "docker network rm \(.) 2>/dev/null")'
    for name in $(query '([$plan.found.containers | of($plan.touched)[].anonymousVolumes[].name] - [(. - of($plan.retire))[].volumes[]]) | unique[]'); do
      if is_volume_disposable "$name"; then
        docker volume rm "$name" >/dev/null
      else
        echo "$name" >>"$app/unused-volumes"
        [ -f "$release/removal" ] || say "No service uses the anonymous volume $name any more. It is kept."
      fi
    done
    tidy_displaced "$note/disposable"
    rm -f "$note/plan.json"
  fi
  rm -rf "$note"
  [ ! -f "$release/removal" ] || finish_removal
}

clean_up() {
  [ -d "$app" ] || return 0
  recover || :
  find_docker
  free_reserves
  find_stock_folder
  put_stock_folder_away
  finish_commit
  rm -rf "$app/taken" "$work"
  for each in "$app"/releases/*; do [ "${each##*/}" = "$current" ] || rm -rf "$each"; done
  remove_unneeded_images
}
