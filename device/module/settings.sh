# The settings of one device. They are written into the project's folder with each release, so that Compose finds them
# there, for the module and for a person alike, and so that a rollback takes them back too.

OVERRIDE_COPY=.device.override.yaml
COMPOSE_NAMES='compose.yaml compose.yml docker-compose.yml docker-compose.yaml'
OVERRIDE_NAMES='compose.override.yml compose.override.yaml docker-compose.override.yml docker-compose.override.yaml'

# Prints the .env file $1 as it was before we added to it.
without_settings() {
  awk '/^# deltaship: begin/ { ours = 1 } !ours { sub(/^#deltaship# /, ""); print } /^# deltaship: end/ { ours = 0 }' "$1"
}

# Prints the first of the names in $1 that the staged folder has.
first_staged() { for name in $1; do [ ! -f "$staged/$name" ] || { echo "$name" && break; }; done; }

# Prints a .env that sets our variables and the device's, and then those of the file $1 that are left. Ours come first,
# so that its other values can refer to them.
with_settings() {
  {
    echo "# deltaship: begin. Each update writes these lines. This device's own variables belong in $app/device.env."
    [ ! -f "$app/device.env" ] || awk 'NR == 1 { sub(/^\357\273\277/, "") } { print }' "$app/device.env"
    echo "COMPOSE_PROJECT_NAME=$project"
    if [ -f "$staged/$OVERRIDE_COPY" ]; then
      override=$(first_staged "$OVERRIDE_NAMES")
      echo "COMPOSE_FILE=$(first_staged "$COMPOSE_NAMES")${override:+:$override}:$OVERRIDE_COPY"
    fi
    echo "# deltaship: end"
    cat "$1"
  } | awk '
    function closes(text) { if (quote == "\"") gsub(/\\./, "", text); return index(text, quote) }
    quote { if (closes($0)) quote = ""; print prefix $0; next }
    { prefix = "" }
    /^# deltaship: end/ { is_shipped = 1 }
    match($0, /^[ \t]*(export[ \t]+)?[A-Za-z0-9_.-]+[ \t]*[=:][ \t]*/) {
      value = substr($0, RLENGTH + 1)
      key = substr($0, 1, RLENGTH)
      sub(/^[ \t]*(export[ \t]+)?/, "", key)
      sub(/[ \t]*[=:].*/, "", key)
      if (!is_shipped) ours[key]; else if (key in ours) prefix = "#deltaship# "
      quote = value ~ /^["\047]/ ? substr(value, 1, 1) : ""
      if (quote && closes(substr(value, 2))) quote = ""
    }
    { print prefix $0 }'
}

# Puts the next .env and the copy of the override into the staged folder, in place of what was staged for them.
stage_settings() {
  rm -f "$staged/$OVERRIDE_COPY"
  [ -f "$release/removal" ] || [ ! -s "$app/device.override.yaml" ] || cp -pL "$app/device.override.yaml" "$staged/$OVERRIDE_COPY" || return 1
  # A symlink that an operator put there stays one, as long as the device has no settings to add.
  if [ -L "$(readlink "$staged/.env")" ] && [ ! -f "$app/device.env" ] && [ ! -f "$staged/$OVERRIDE_COPY" ]; then return 0; fi

  mode=644
  : >"$scratch/env"
  if [ -f "$staged/.env" ]; then mode=$(stat -Lc %a "$staged/.env") && without_settings "$staged/.env" >"$scratch/env" || return 1; fi
  [ ! -f "$app/device.env" ] || mode=$(printf %o $((0$mode & (0$(stat -Lc %a "$app/device.env") | 0700))))
  rm -f "$staged/.env"
  if [ ! -f "$release/removal" ]; then with_settings "$scratch/env" >"$staged/.env"
  elif [ -s "$scratch/env" ]; then cat "$scratch/env" >"$staged/.env"
  else return 0
  fi && chmod "$mode" "$staged/.env"
}

# Adds those two files to the note's lists, if they will differ from what the folder has.
list_settings() {
  for name in .env "$OVERRIDE_COPY"; do
    if [ -f "$staged/$name" ]; then
      ! cmp -s "$staged/$name" "$folder/$name" || continue
      echo "$name" >>"$note/coming"
    else
      exists "$folder/$name" || continue
      echo "$name" >>"$note/going"
    fi
    echo "$name" >>"$note/changed"
  done
}

# Prints those of the two that hold nothing of an operator's, in the folder $1 that they were moved to.
disposable_settings() {
  echo "$OVERRIDE_COPY"
  [ -f "$1/.env" ] && [ ! -L "$1/.env" ] || return 0
  without_settings "$1/.env" >"$scratch/env"
  for other in /dev/null "$app/releases/$current/tree/.env" "$staged/.env"; do
    [ ! -e "$other" ] || ! without_settings "$other" | cmp -s - "$scratch/env" || echo .env
  done
}
