# The first version of this module kept no note. If it was cut short, this makes one from what it did keep.

# Switches the folder from release $tried back to $current, as if that were an update.
restore_files_from_lists() (
  if [ "$current" = - ]; then create_release; else select_release "$current"; fi
  note=$app/releases/$tried/going-back earlier_folder=$folder
  # A folder that gets no release needs none of our settings.
  [ "$current" != - ] || echo files >"$release/removal"
  rm -rf "$note" && mkdir "$note" && name_displaced && : >"$note/mount-points" && stage_files "$tried" || exit 1
  current=$tried
  switch_files "$tried" && tidy_displaced "$note/disposable" || exit 1
  # That version kept an operator's file, when a release put one in its place, under the same path in displaced/.
  lines_not_in "$note/going" "$note/coming" | existing_in "$app/displaced" | transfer 'cp -a' "$app/displaced" "$folder"
)

# Which containers are the failed release's is not known, so all are made again. The file "running" names those to start.
note_first_version() {
  # shellcheck disable=SC2046
  set -- $(container_ids)
  [ $# = 0 ] || docker stop "$@" >/dev/null
  restore_files_from_lists && mkdir -p "$note" && touch "$app/running" || fail "cannot restore the files in $folder."
  read_present_model || echo '{"services": {}}' >"$scratch/present"
  # shellcheck disable=SC2046
  read_containers && inspect network $(docker network ls -q) >"$scratch/networks" && jq -c --slurpfile present "$scratch/present" \
    --slurpfile networks "$scratch/networks" --arg volumes "$(own_volumes)" --rawfile running "$app/running" "$ORDER_JQ"'
    . as $all | $present[0] as $model | ($running | split("\n")) as $running
    | [$model.services | to_entries[] | .key as $name | .value.image as $image
      | ($all | of([$name]) | unique_by(.number) | if . == [] and ($name | among($running)) then [{ service: $name, anonymousVolumes: [] }] else . end)[]
      | . + { id: "\($name)-\(.number)", image: "sha256:", imageId: $image, networks: {}, hosts: [], isFinished: false }
      | .isRunning = ($name | among($running)) | .isWell = .isRunning] as $found
    | {
      found: { containers: $found, networks: [], networkIds: ($networks[0] | map(.Id)), volumes: ($volumes | split("\n")) },
      before: $model, after: $model, isFolderTrue: true, touched: ($all + $found | map(.service) | unique), start: [], replaceVolumes: []
    }' "$scratch/containers" | replace "$note/plan.json" || fail "cannot write to $app."
}
