# Rebuilding, loading and removing images.

check_programs_and_base() {
  for program in tar sha256sum $(payload 'if any(.layers[]; .codec == "vcdiff") then "xdelta3" else empty end'); do
    command -v "$program" >/dev/null || fail "the program $program is missing. Install it."
  done
  for codec in $(payload '[.layers[].codec] | unique[]'); do
    has_word "$CODECS" "$codec" || fail "this module does not know the codec \"$codec\". Update the module."
  done
  for tag in $(payload '.baseImages[].tag'); do
    found=$(docker image inspect --format '{{range .RootFS.Layers}}{{.}} {{end}}' "$tag" 2>/dev/null)
    [ "$found" = "$(payload ".baseImages[] | select(.tag == \"$tag\") | .layers | map(\"sha256:\(.) \") | add")" ] ||
      fail "the base image $tag is missing, or is not the one that was shipped. Send this device the full artifact."
  done
}

# Whether every image that the jq filter $1 names is in the engine as we loaded it. A pulled image's layers are compressed.
are_ours() {
  for tag in $(payload "$1"); do
    grep -qsxF "$tag $(image_id "$tag")" "$app/releases/$current/images" "$app/waiting" || return 1
  done
}

# Puts the layers of base image $1 that are named in $work/wanted into $work/old, uncompressed.
extract_base() {
  payload ".baseImages[] | select(.tag == \"$1\") | .layers[]" >"$work/layers"
  missing=$(grep -xFf "$work/wanted" "$work/layers" | sort -u | while read -r id; do [ -f "$work/old/$id" ] || echo "$id"; done)
  [ -n "$missing" ] || return 0
  rm -rf "$work/saved" && mkdir "$work/saved" || return 1
  # From Docker 25 on, what was loaded is saved under its diff ID, and the rest need not touch the disk.
  # shellcheck disable=SC2046,SC2086
  if [ "$(docker version --format '{{.Server.Version}}' | cut -d. -f1)" -ge 25 ] 2>/dev/null &&
    docker save "$1" | tar -x -C "$work/saved" $(printf 'blobs/sha256/%s\n' $missing) 2>/dev/null; then
    for id in $missing; do mv "$work/saved/blobs/sha256/$id" "$work/old/$id" || return 1; done
    return 0
  fi
  docker save "$1" | tar -x -C "$work/saved" || return 1
  for id in $missing; do
    position=$(grep -nxF "$id" "$work/layers" | sed 's/:.*//; q')
    blob=$work/saved/$(jq -r ".[0].Layers[$position - 1]" "$work/saved/manifest.json")
    case $(od -An -tx1 -N4 "$blob" | tr -d ' ') in
      1f8b*) unpack='gzip -dc' ;;
      28b52ffd) unpack='zstd -dc' ;;
      *) unpack='' ;;
    esac
    if [ -z "$unpack" ]; then
      ln -L "$blob" "$work/old/$id" 2>/dev/null || cp "$blob" "$work/old/$id"
    else
      command -v "${unpack% *}" >/dev/null || fail "the program ${unpack% *} is missing, and $1 is stored with it."
      $unpack <"$blob" >"$work/old/$id"
    fi || return 1
  done
  rm -rf "$work/saved"
}

# Arguments: diff ID, codec, payload file, and the diff IDs of the sources.
rebuild_layer() {
  id=$1 codec=$2 file=$update/files/$3 layer=$work/archive/blobs/sha256/$1
  shift 3
  case $codec in
    none) mv "$file" "$layer" ;;
    copy | kept) ln "$work/old/$id" "$layer" ;;
    vcdiff)
      source=$work/old/$1
      [ $# = 1 ] || { source=$work/joined && (cd "$work/old" && cat "$@") >"$source"; } || return 1
      xdelta3 -d -s "$source" "$file" "$layer" && rm -f "$work/joined" "$file"
      ;;
  esac || return 1
  [ "$(sha256sum <"$layer" | cut -c1-64)" = "$id" ]
}

load_images() {
  mkdir -p "$work/old" "$work/archive/blobs/sha256" || fail "cannot create $work."
  tar -xf "$update/files/images.tar" -C "$work/archive" || fail "cannot unpack images.tar."
  layers='.layers[]'
  # Layers can be left out of an archive only if the engine has them as we loaded them.
  ! are_ours '.baseImages[].tag' || layers='.layers[] | select(.codec != "kept")'
  payload "$layers"' | if .codec == "kept" or .codec == "copy" then .id else .sources[]? end' >"$work/wanted"
  for tag in $(payload '.baseImages[].tag'); do
    [ ! -s "$work/wanted" ] || extract_base "$tag" || fail "cannot read the layers of the base image $tag."
  done
  payload "$layers"' | [.id, .codec, .file // "-"] + (.sources // []) | join(" ")' >"$work/recipes"
  while read -r recipe; do
    # shellcheck disable=SC2086
    rebuild_layer $recipe </dev/null || fail "the layer sha256:${recipe%% *} could not be rebuilt. Send this device the full artifact."
  done <"$work/recipes"
  rm -rf "$work/old"

  # A tag is noted as ours before it exists, so that none is ever left behind. One that was there first is not ours.
  for tag in $(payload '.tags[]'); do image_id "$tag" >/dev/null || echo "$tag"; done >"$work/new-tags"
  cat "$STATE_DIR/loaded" "$work/new-tags" 2>/dev/null | sort -u | replace "$STATE_DIR/loaded" || fail "cannot write to $STATE_DIR."
  tar -c -C "$work/archive" . | docker load >&2 || fail "docker load failed."
  rm -rf "$work/archive"
  for tag in $(payload '.tags[]'); do
    # With the containerd store, a load can fail to unpack and still succeed.
    probe=$(docker create --label deltaship.probe --network none "$tag" none) && docker rm -v "$probe" >/dev/null ||
      fail "the image $tag was loaded, but no container can be made of it."
  done
}

list_images() { for tag in $(payload '.tags[]'); do echo "$tag $(image_id "$tag")"; done; }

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
