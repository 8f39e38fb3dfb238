# Telling the server and a person that the module is here.

print_inventory() {
  echo "deltaship_module_version=$MODULE_VERSION"
  for each in $PAYLOAD_FORMATS; do echo "deltaship_module_formats=$each"; done
  for each in $(list_codecs); do echo "deltaship_module_codecs=$each"; done
  print_platform
}

# Docker takes images for the platform that it was built for, which on a 64-bit kernel may be a 32-bit one. Its file tells,
# where asking an engine that hangs would hold up the whole inventory.
print_platform() {
  class=$(od -An -j4 -N1 -tu1 "$(command -v dockerd || echo /bin/sh)" 2>/dev/null) || :
  case $(uname -m):${class##* } in
    x86_64:1) echo deltaship_platform=i686 ;;
    aarch64:1 | armv8l:*) echo deltaship_platform=armv7l ;;
    *) echo "deltaship_platform=$(uname -m)" ;;
  esac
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
