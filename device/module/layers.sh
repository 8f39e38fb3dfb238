# Rebuilding the release's layers, and handing them to `docker load`. Each has a line in $scratch/recipes: its diff ID,
# its codec, its size, its file in the payload, and the diff IDs of its sources.

# Writes the recipes, and finds the base's layers that they need.
plan_layers() {
  # A leading layer can be left out if the classic store has it, or containerd has it as we loaded it.
  if find_layer_database >/dev/null || are_ours "$base_tags"; then needs_kept=false; else needs_kept=true; fi
  jq -r --argjson needsKept $needs_kept '
    ([.deltaship | fromjson | .images[].layers[] | { (.diffId[7:]): .size }] | add) as $sizes
    | .update | fromjson | .layers[] | select($needsKept or .codec != "kept")
    | [.id, .codec, ($sizes[.id] | tostring), .file // "-"] + (.sources // if .file then [] else [.id] end) | join(" ")' \
    "$update/header/meta-data" >"$scratch/recipes" || fail "cannot read the artifact's list of layers."
  awk '{ for (i = 5; i <= NF; i++) if (!seen[$i]++) print $i }' "$scratch/recipes" >"$scratch/wanted"
  has_decoder
  find_places >"$scratch/places"
}

# Prints the KiB of the layers whose codec matches the pattern $1.
measure_layers() { awk -v codecs="^($1)\$" '$2 ~ codecs { sum += $3 } END { printf "%.0f\n", sum / 1024 + 1 }' "$scratch/recipes"; }

# Sets $work_kib and $engine_kib to the free space that loading the layers in that way needs.
measure_loading() {
  # Docker holds a copy of what it loads beside the unpacked files, of which small ones take whole blocks.
  engine_kib=$(($(measure_layers '.*') * 9 / 4 + 2 * RESERVE_KIB))
  work_kib=$((RESERVE_KIB + $(measure_indexes)))
  if must_save; then
    work_kib=$((work_kib + $(payload .space.work) + $(measure_layers kept)))
    ! has_decoder || work_kib=$((work_kib - $(measure_layers 'vcdiff|native')))
    image_kib=$(payload '.space | .image // .engine')
    # The classic store makes a copy of an image while it saves it. Ours is whole too, unless layers can be picked by name.
    if uses_containerd; then
      are_ours "$base_tags" && saves_by_diff_id
    else
      [ "$engine_kib" -ge "$image_kib" ] || engine_kib=$image_kib
      saves_by_diff_id
    fi || work_kib=$((work_kib + image_kib))
  elif ! has_decoder; then
    work_kib=$((work_kib + $(measure_layers vcdiff) + $(measure_joined)))
  fi
}

# Prints the KiB of the largest file that sources in containerd's store are joined into for xdelta3.
measure_joined() {
  while read -r _ _ _ _ sources; do
    # shellcheck disable=SC2086
    case $sources in *' '*) (cd "$content_store" && du -ck $sources | tail -n1) ;; esac
  done <"$scratch/recipes" | awk '$1 > most { most = $1 } END { printf "%.0f\n", most }'
}

# Prints the layer of the recipe in the arguments, as an entry of an archive.
stream_layer() {
  id=$1 codec=$2 size=$3 file=$update/files/$4
  shift 4
  for source; do shift && set -- "$@" "$work/old/$source"; done
  case $codec in
    none) "$decoder" layer "$id" - "$size" "$file" ;;
    copy | kept) "$decoder" layer "$id" - "$size" "$@" ;;
    *) "$decoder" layer "$id" "$file" "$size" "$@" ;;
  esac
}

# The manifests come last, so an archive that stops early loads nothing.
stream_archive() {
  while read -r recipe; do
    # shellcheck disable=SC2086
    stream_layer $recipe </dev/null
    case $? in
      0) ;;
      # Docker has stopped reading, and says why.
      3 | 141) return 1 ;;
      *) echo "${recipe%% *}" >"$scratch/bad-layer" && return 1 ;;
    esac
  done <"$scratch/recipes"
  cat "$update/files/images.tar"
}

# With no decoder, the layer of the recipe in the arguments becomes a file of the archive.
write_layer() {
  id=$1 codec=$2 file=$update/files/$4 layer=$work/archive/blobs/sha256/$1
  shift 4
  case $codec in
    none) ln -s "$file" "$layer" ;;
    copy | kept) ln -s "$work/old/$id" "$layer" ;;
    vcdiff)
      source=$work/old/$1
      [ $# = 1 ] || { source=$work/joined && (cd "$work/old" && cat "$@") >"$source"; } || return 1
      xdelta3 -d -s "$source" "$file" "$layer" && rm -f "$work/joined"
      ;;
  esac && has_digest "$id" "$layer"
}

write_archive() {
  mkdir -p "$work/archive/blobs/sha256" && tar -xf "$update/files/images.tar" -C "$work/archive" || fail "cannot unpack images.tar."
  while read -r recipe; do
    # shellcheck disable=SC2086
    write_layer $recipe </dev/null || { echo "${recipe%% *}" >"$scratch/bad-layer" && return 1; }
  done <"$scratch/recipes"
}

# containerd drops a layer that was cut short only after a moment. A load before then would go on from its wrong bytes.
await_discard() {
  [ -n "$content_store" ] || return 0
  deadline=$(($(now) + 30))
  while grep -qsF "$1" "${content_store%/blobs/sha256}"/ingest/*/ref && [ "$(now)" -lt $deadline ]; do sleep 1; done
}

# Succeeds if the images are loaded. If a layer came out wrong, $scratch/bad-layer names it.
try_loading() {
  rm -f "$scratch/bad-layer"
  gather_base_layers
  if has_decoder; then stream_archive | docker load; else write_archive && tar -ch -C "$work/archive" . | docker load; fi >&2
  loaded=$?
  rm -rf "$work/archive" "$work/joined"
  [ ! -f "$scratch/bad-layer" ] || { await_discard "$(cat "$scratch/bad-layer")"; return 1; }
  [ $loaded = 0 ] || fail "docker load failed."
}

load_layers() {
  if ! try_loading && ! are_places_true; then
    say "A layer of the base is not as expected in the engine's folders, so Docker is asked for it."
    : >"$scratch/places"
    measure_loading
    check_space "$update" "$work_kib" "$image_store" "$engine_kib"
    try_loading
  fi
  rm -rf "$work/old"
  [ ! -f "$scratch/bad-layer" ] ||
    fail "the layer sha256:$(cat "$scratch/bad-layer") could not be rebuilt. Send this device the full artifact."
}
