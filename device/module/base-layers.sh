# The layers of the base that an update reads, which $scratch/wanted lists. Each becomes $work/old/DIFF_ID: a link to
# where the engine keeps it, or else a copy from `docker save`. Nothing in the engine's folders is ever changed.

# Prints the classic store's folder that describes its layers, if that store is in use and is as we know it.
find_layer_database() {
  case $storage_driver in 'overlay2 '*) [ -d "$docker_root/image/overlay2/layerdb/sha256" ] ;; *) false ;; esac &&
    echo "$docker_root/image/overlay2/layerdb/sha256"
}

# Prints "DIFF_ID PATH" for each wanted layer that can be read in place. The path is containerd's blob, or the classic
# store's description of the layer, which only the decoder can make a tar of.
find_places() {
  database=$(find_layer_database) && has_decoder || database=
  while read -r id; do
    if [ -n "$content_store" ]; then
      [ ! -f "$content_store/$id" ] || echo "$id $content_store/$id"
    elif [ -n "$database" ]; then
      grep -lsxF "sha256:$id" "$database"/*/diff | while IFS= read -r path; do
        path=${path%/diff}
        if [ -f "$path/tar-split.json.gz" ] && [ -d "$(files_of_layer "$path")" ]; then printf '%s %s\n' "$id" "$path" && break; fi
      done
    fi
  done <"$scratch/wanted"
}

files_of_layer() { echo "$docker_root/overlay2/$(cat "$1/cache-id" 2>/dev/null)/diff"; }

# Prints the KiB that the decoder's indexes of those layers take. One is about four times the list that it is made from.
measure_indexes() {
  [ -z "$content_store" ] || { echo 0 && return; }
  while read -r id path; do du -k "$path/tar-split.json.gz"; done <"$scratch/places" | awk '{ sum += $1 } END { print 8 * sum }'
}

must_save() { [ "$(wc -l <"$scratch/places")" != "$(wc -l <"$scratch/wanted")" ]; }

# From Docker 25 on, what was loaded is saved under its diff ID, and the rest need not touch the disk.
saves_by_diff_id() { [ "${docker_version%%.*}" -ge 25 ] 2>/dev/null; }

# Puts the layers of base image $1 that are named in $scratch/wanted into $work/old, uncompressed.
save_base() {
  payload ".baseImages[] | select(.tag == \"$1\") | .layers[]" >"$work/layers"
  missing=$(grep -xFf "$scratch/wanted" "$work/layers" | sort -u | while read -r id; do [ -e "$work/old/$id" ] || echo "$id"; done)
  [ -n "$missing" ] || return 0
  rm -rf "$work/saved" && mkdir "$work/saved" || return 1
  # shellcheck disable=SC2046,SC2086
  if saves_by_diff_id && docker save "$1" | tar -x -C "$work/saved" $(printf 'blobs/sha256/%s\n' $missing) 2>/dev/null; then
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

gather_base_layers() {
  rm -rf "$work/old" && mkdir -p "$work/old" || fail "cannot create $work."
  while read -r id path; do
    if [ -f "$path" ]; then
      ln -s "$path" "$work/old/$id"
    else
      mkdir "$work/old/$id" && ln -s "$path/tar-split.json.gz" "$(files_of_layer "$path")" "$work/old/$id/"
    fi || fail "cannot write to $work."
  done <"$scratch/places"
  must_save || return 0
  for tag in $base_tags; do
    save_base "$tag" || fail "cannot read the layers of the base image $tag. Send this device the full artifact."
  done
}

has_digest() { [ "$(sha256sum <"$2" | cut -c1-64)" = "$1" ]; }

# Whether each layer that was read in place has its digest.
are_places_true() {
  while read -r id _; do
    if has_decoder; then "$decoder" check "$id" "$work/old/$id" 2>/dev/null; else has_digest "$id" "$work/old/$id"; fi || return 1
  done <"$scratch/places"
}
