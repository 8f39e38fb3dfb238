# The application's lock: a flock(2) on a folder that its containers can mount. The kernel drops it when its holder dies.

lock_folder() { echo "$RUN_DIR/locks/$project"; }

# The kernel lists each lock by its disk's two numbers and its inode.
is_lock_held() {
  place=$(stat -c '%d %i' "$(lock_folder)" 2>/dev/null) || return 1
  disk=${place% *}
  grep -q "^[0-9]*: FLOCK .* $(printf %02x:%02x $((disk >> 8 & 4095)) $((disk & 255 | disk >> 12 & 1048320))):${place#* } " /proc/locks
}

# Succeeds if the lock was free. With the program flock it is then ours, so that the application cannot take it as it is stopped.
take_lock() {
  mkdir -p "$(lock_folder)" 2>/dev/null || return 0
  exec 9<"$(lock_folder)"
  if command -v flock >/dev/null; then flock -n 9; else ! is_lock_held; fi
}

await_lock() {
  say "$project holds its lock. Waiting up to $lock_seconds seconds for it to let go."
  deadline=$(($(now) + lock_seconds))
  until take_lock; do
    [ "$(now)" -lt "$deadline" ] || return 1
    sleep 1
  done
}

release_lock() { exec 9<&-; }
