# The log. The client keeps standard error for the deployment's log, and takes standard output for an answer.

say() { printf 'deltaship: %s\n' "$*" >&2; }

fail() {
  say "$*"
  case $step in
    Download | ArtifactInstall)
      record_outcome "failed: $*"
      # A rollout looks for this line, and then sends the full artifact.
      [ -f "$update/tmp/release" ] || say "Nothing was changed."
      ;;
  esac
  exit 1
}

# Fails for a cause that the full artifact shares. A rollout looks for this sentence too, and spares the device's link.
refuse() { fail "$* A full artifact would not help."; }

# Says a sentence for each of the first lines of standard input, with that line as $1 of the function $1.
say_each() {
  count=0
  while IFS= read -r line; do
    count=$((count + 1))
    [ $count -gt 20 ] || "$1" "$line"
  done
  [ $count -le 20 ] || say "The same holds for $((count - 20)) more."
}

# Clients 4 and 5 cannot send a log that has control characters, and the server takes none over 1 MiB.
filter_log() {
  if command -v jq >/dev/null; then jq -Rrn --unbuffered "$LOG_JQ"; else tr -cd '\n -~'; fi
}
