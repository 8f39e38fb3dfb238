# Checking, loading and removing images.

check_programs_and_base() {
  for program in tar sha256sum; do command -v "$program" >/dev/null || fail "the program $program is missing. Install it."; done
  # shellcheck disable=SC2086
  check_codecs $layer_codecs
  for tag in $base_tags; do
    found=$(docker image inspect --format '{{range .RootFS.Layers}}{{.}} {{end}}' "$tag" 2>/dev/null)
    [ "$found" = "$(payload ".baseImages[] | select(.tag == \"$tag\") | .layers | map(\"sha256:\(.) \") | add")" ] ||
      fail "the base image $tag is missing, or is not the one that was shipped. Send this device the full artifact."
  done
}

# Whether every image in the list $1 is in the engine as we loaded it. A pulled image's layers are compressed.
are_ours() {
  for tag in $1; do
    grep -qsF "$tag " "$app/releases/$current/images" "$app/waiting" &&
      grep -qsxF "$tag $(image_id "$tag")" "$app/releases/$current/images" "$app/waiting" || return 1
  done
}

load_images() {
  # A tag is noted as ours before it exists, so that none is ever left behind. One that was there first is not ours.
  for tag in $tags; do image_id "$tag" >/dev/null || echo "$tag"; done >"$scratch/new-tags"
  cat "$STATE_DIR/loaded" "$scratch/new-tags" 2>/dev/null | sort -u | replace "$STATE_DIR/loaded" || fail "cannot write to $STATE_DIR."
  load_layers
  # With the containerd store, a load can fail to unpack and still succeed.
  uses_containerd || return 0
  for tag in $tags; do
    probe=$(docker create --label deltaship.probe --network none "$tag" none) && docker rm -v "$probe" >/dev/null ||
      fail "the image $tag was loaded, but no container can be made of it."
  done
}

list_images() { for tag in $tags; do echo "$tag $(image_id "$tag")"; done; }

# An image that a device's own settings name is not in the artifact. It is pulled while the old release still runs.
pull_missing_images() {
  for tag in $(query '[$plan.after.services[$plan.recreate[]].image | strings] | unique[]'); do
    image_id "$tag" >/dev/null && continue
    ! grep -qF "$tag " "$release/images" || fail "the image $tag has been removed from this device."
    docker pull --quiet "$tag" >&2 || refuse "the image $tag is not on this device, and cannot be pulled."
  done
}

remove_unneeded_images() {
  for probe in $(docker ps -aq --filter label=deltaship.probe); do docker rm -v "$probe" >/dev/null; done
  [ -f "$STATE_DIR/loaded" ] || return 0
  needed=$(cat "$STATE_DIR"/apps/*/releases/*/images "$STATE_DIR"/apps/*/waiting 2>/dev/null | cut -d' ' -f1)
  loaded=$(cat "$STATE_DIR/loaded")
  for tag in $loaded; do
    if echo "$needed" | grep -qxF "$tag" || { ! docker rmi "$tag" >/dev/null 2>&1 && image_id "$tag" >/dev/null; }; then echo "$tag"; fi
  done | replace "$STATE_DIR/loaded"
}
