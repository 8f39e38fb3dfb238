# The decoder, a static program that applies patches and reads layers where the engine keeps them. It is at the end of
# this file, once for each kind of device.

# Prints the program for the architecture $1. Not every awk can print a zero byte, so it gives printf the escapes.
print_decoder() (
  set -f
  # shellcheck disable=SC2013
  for escapes in $(awk -v mark="#$1" '
    BEGIN { for (i = 0; i < 64; i++) value[substr("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/", i + 1, 1)] = i }
    $1 == mark {
      count = split($2, digits, "")
      for (i = 1; i <= count; i += 4) {
        word = ((value[digits[i]] * 64 + value[digits[i + 1]]) * 64 + value[digits[i + 2]]) * 64 + value[digits[i + 3]]
        printf "\\%03o", int(word / 65536)
        if (digits[i + 2] != "=") printf "\\%03o", int(word / 256) % 256
        if (digits[i + 3] != "=") printf "\\%03o", word % 256
      }
      print ""
    }' <"$0"); do
    # shellcheck disable=SC2059
    printf "$escapes" || exit 1
  done
)

is_decoder() { [ -f "$1" ] && sum=$(sha256sum <"$1") && has_word "$DECODER_DIGESTS" "$architecture:${sum%% *}"; }

# Makes file $1 the decoder. One that is there already is not written again, whether it can run or not.
unpack_decoder() {
  ! is_decoder "$1" || return 0
  mkdir -p "${1%/*}" && print_decoder "$architecture" >"$1.$$" && is_decoder "$1.$$" && chmod 755 "$1.$$" && mv -f "$1.$$" "$1" && return 0
  rm -f "$1.$$"
  return 1
}

# Succeeds if the decoder runs on this device, and sets $decoder to its path.
has_decoder() {
  if [ -z "${decoder+known}" ]; then
    decoder=
    case $(uname -m) in
      x86_64) architecture=amd64 ;;
      aarch64 | arm64) architecture=arm64 ;;
      armv7l | armv8l) architecture=armv7 ;;
      armv6l) architecture=armv6 ;;
      *) return 1 ;;
    esac
    # Memory comes first, but may be mounted so that nothing in it can run.
    for candidate in "$RUN_DIR/decoder" "$STATE_DIR/decoder"; do
      if unpack_decoder "$candidate" && "$candidate" version >/dev/null; then decoder=$candidate && break; fi
    done 2>/dev/null
  fi
  [ -n "$decoder" ]
}

list_codecs() { if has_decoder; then echo "$CODECS native"; else echo "$CODECS"; fi; }

# Fails unless this device can read each codec in the arguments.
check_codecs() {
  for codec; do
    case $codec in
      native) has_decoder || fail "the decoder for the codec \"native\" cannot run on this device. Send this device the full artifact." ;;
      vcdiff) has_decoder || command -v xdelta3 >/dev/null || fail "the program xdelta3 is missing. Install it." ;;
      *) has_word "$CODECS" "$codec" || fail "this module does not know the codec \"$codec\". Update the module." ;;
    esac
  done
}
