# Taking an application away. That is an update to a release with no services and no files, so it can be rolled back.

# $1 is "volumes" if the application's data is to go too, and "application" if not.
create_removal() {
  [ "$earlier_folder" = "$folder" ] || refuse "$project belongs to one of Mender's stock modules, so this module cannot remove it."
  create_release && echo "$1" >"$release/removal" || fail "cannot write to $app."
}

finish_removal() {
  if [ "$(cat "$release/removal")" = volumes ]; then
    for name in $(own_volumes; cat "$app/unused-volumes" 2>/dev/null); do docker volume rm --force "$name" >/dev/null || say "The volume $name is kept, as another container uses it."; done
    rm -rf "$folder" "$app/displaced" "$app/stock" "$app/unused-volumes" "$app/device.env" "$app/device.override.yaml"
    say "Removed $project, with its volumes, files and settings."
  else
    say "Removed $project. Its volumes are kept, and so are its settings and the files that it wrote, in $app."
  fi
  rm -f "$app/outcome"
  write_state - - -
  rm -rf "$release"
}
