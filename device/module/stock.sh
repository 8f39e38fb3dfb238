# Taking a project over from Mender's stock modules.

# Sets $stock to the folder in which a stock module has the project, and $earlier_folder to where the project runs from.
find_stock_folder() {
  # shellcheck source=/dev/null
  store_of() (PERSISTENT_STORE=$2 && { [ ! -f "$1" ] || . "$1"; } && echo "$PERSISTENT_STORE")
  stock=$(store_of /etc/mender/mender-docker-compose.conf /data/mender-docker-compose)/current/manifests
  [ "$(cat "$stock/../project_name" 2>/dev/null)" = "$project" ] ||
    stock=$(store_of /etc/mender/mender-app.conf /data/mender-app)/$project/manifests
  [ -d "$stock" ] || stock=
  earlier_folder=$folder
  [ "$current" != - ] || earlier_folder=${stock:-$folder}
}

# The files of the stock folder that are not taken over.
# shellcheck disable=SC2086
stock_own_names() { printf '%s\n' compose.log $COMPOSE_NAMES $OVERRIDE_NAMES; }

# The stock folder is copied, not moved, so that going back needs nothing of ours.
take_over() {
  say "Taking over $project from $stock."
  for entry in "$stock"/* "$stock"/.[!.]* "$stock"/..?*; do
    name=${entry##*/}
    if stock_own_names | grep -qxF -e "$name" || ! exists "$entry" || exists "$folder/$name"; then continue; fi
    printf '%s\n' "$name" >>"$app/taken" && sync && cp -a "$entry" "$folder/$name" || return 1
  done
}

# Removes those copies, but for any that the failed release wrote to.
undo_take_over() {
  [ "$current" = - ] && [ -f "$app/taken" ] || return 0
  # shellcheck disable=SC2094
  existing_in "$folder" <"$app/taken" | while IFS= read -r name; do
    if [ -n "$(find "$folder/$name" -type f -newer "$app/taken")" ]; then printf '%s\n' "$name"; else rm -rf "${folder:?}/$name"; fi
  done | keep_failed && rm "$app/taken"
}

# Or the stock module would stop the project at its next update.
put_stock_folder_away() {
  [ "$current" = - ] || [ -z "$stock" ] || [ -e "$app/stock" ] || mv "${stock%/manifests}" "$app/stock"
}
