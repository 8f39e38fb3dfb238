# A delta that carries only the project's files that changed. The rest come from our own copy of the current release,
# and not from the project's folder, where a person or a service may have edited them.

# Prints one digest of the paths, link targets, modes and contents in the release folder $1.
digest_tree() {
  cut -d' ' -f2- "$1/list" | LC_ALL=C sort >"$scratch/entries"
  {
    cat "$scratch/entries"
    while IFS= read -r path; do
      if [ -L "$1/tree/$path" ]; then readlink "$1/tree/$path"; elif [ -f "$1/tree/$path" ]; then printf '%s\n' "$path" >&4; fi
    done <"$scratch/entries" 4>"$scratch/regular"
    on_paths "$1/tree" stat -c %a <"$scratch/regular"
    # GNU's sha256sum marks a line whose name has a backslash.
    on_paths "$1/tree" sha256sum <"$scratch/regular" | sed 's/^\\//' | cut -c1-64
  } | sha256sum | cut -c1-64
} 2>/dev/null

is_file_delta() { [ "$file_codec" != - ]; }

check_base_files() {
  check_codecs "$file_codec"
  [ "$current" != - ] && [ "$(digest_tree "$app/releases/$current")" = "$(payload .files.base)" ] ||
    fail "the files of the base release are missing, or are not those that were shipped. Send this device the full artifact."
}

# Fills the selected release. A file that stays is a hard link to the current release's, so it costs the flash nothing.
rebuild_tree() {
  earlier=$app/releases/$current changes=$work/changes
  mkdir -p "$changes" && tar -xf "$update/files/project.changes" -C "$changes" &&
    jq -r '.gone[]' "$changes/changes.json" >"$scratch/gone" &&
    cp -al "$earlier/tree/." "$release/tree" && on_paths "$release/tree" rm -rf <"$scratch/gone" &&
    tar -xpf "$update/files/project.tar" -C "$release/tree" || return 1
  has_decoder
  # Without -D, xdelta3 would unpack a source that is itself compressed.
  jq -r --arg earlier "$earlier/tree" --arg tree "$release/tree" --arg changes "$changes" --arg decoder "$decoder" '
    "set -e", "umask 077",
    (.derived[] | "\($earlier)/\(.source)" as $source | "\($tree)/\(.path)" as $file
      | @sh "rm -rf \($file)",
        if .patch == null then @sh "cp \($source) \($file)"
        elif $decoder != "" then @sh "\($decoder) apply \("\($changes)/\(.patch)") \(.size) \($source) >\($file)"
        else @sh "xdelta3 -d -D -s \($source) \("\($changes)/\(.patch)") \($file)" end,
        @sh "chmod \(.mode) \($file)")' "$changes/changes.json" >"$scratch/derive" && sh "$scratch/derive" </dev/null || return 1
  awk 'FILENAME == ARGV[1] { gone[$0]; next } !(substr($0, index($0, " ") + 1) in gone)' "$scratch/gone" "$earlier/list" |
    cat - "$update/files/project.list" >"$release/list" && rm -rf "$changes" &&
    [ "$(digest_tree "$release")" = "$(payload .files.result)" ]
}
