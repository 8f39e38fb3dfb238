# The application's lock: a flock(2) on a folder that its containers can mount. The kernel drops it when its holder dies.

# Without the program flock, the kernel's list shows whether the lock is held, but we cannot hold it ourselves.
try_lock() {
  if command -v flock >/dev/null; then flock -n 9; return; fi
  disk=$(stat -c %d "$lock_folder")
  ! grep -q "^[0-9]*: FLOCK .* $(printf %02x:%02x $((disk >> 8 & 4095)) $((disk & 255 | disk >> 12 & 1048320))):$(stat -c %i "$lock_folder") " /proc/locks
}

# Succeeds if the lock was free. From then on it is ours, so that the application cannot take it as it is stopped.
take_lock() {
  lock_folder=$RUN_DIR/locks/$project
  mkdir -p "$lock_folder" 2>/dev/null || return 0
  exec 9<"$lock_folder"
  try_lock
}

await_lock() {
  say "$project holds its lock. Waiting up to $lock_seconds seconds for it to let go."
  deadline=$(($(now) + lock_seconds))
  until try_lock; do
    [ "$(now)" -lt "$deadline" ] || return 1
    sleep 1
  done
}

release_lock() { exec 9<&-; }
