# Telling the server and a person that the module is here.

print_inventory() {
  echo "deltaship_module_version=$MODULE_VERSION"
  for each in $PAYLOAD_FORMATS; do echo "deltaship_module_formats=$each"; done
  for each in $(list_codecs); do echo "deltaship_module_codecs=$each"; done
}

# Adds an inventory script and the command `deltaship`, where the root file system can be written.
announce() {
  [ -x "$MODULE_PATH" ] || return 0
  script=/usr/share/mender/inventory/mender-inventory-deltaship
  if [ ! -x "$script" ] && mkdir -p "${script%/*}"; then
    # The client runs only what is executable, so a script that was cut short is never run.
    printf '#!/bin/sh\n[ ! -x %s ] || exec %s inventory\n' "$MODULE_PATH" "$MODULE_PATH" >"$script" && sync && chmod 755 "$script"
  fi
  command -v deltaship >/dev/null || exists /usr/bin/deltaship || ln -s "$MODULE_PATH" /usr/bin/deltaship || :
} 2>/dev/null
