# The client calls the module with a step and the folder of the update. A person calls it with a verb.

# Lists and models are kept in memory, so that they cost the flash nothing and a full disk cannot stop a rollback.
RUN_DIR=/run/deltaship

# Runs a command with a scratch folder, and with its log made fit to be sent.
with_scratch() {
  mkdir -p "$RUN_DIR" 2>/dev/null
  scratch=$(mktemp -d "$RUN_DIR/scratch.XXXXXX" 2>/dev/null || mktemp -d) || exit 1
  trap 'rm -rf "$scratch"' EXIT
  trap 'exit 1' INT TERM
  { { ("$@") 2>&1 >&3 3>&-; echo $? >"$scratch/status"; } | filter_log >&2; } 3>&1
  read -r status <"$scratch/status" || status=1
  return "$status"
}

run_step() {
  [ "$step" != Download ] || announce
  read_payload
  until claim_application; do sleep 1; done
  case $step in
    # Failing here spares the download.
    Download) check_device "$download_kib" ;;
    ArtifactInstall) install ;;
    ArtifactCommit) commit ;;
    ArtifactRollback) roll_back ;;
    ArtifactFailure) recover ;;
    Cleanup) clean_up ;;
  esac
}

step=${1:-help}
# An OS image can link the module into the client's inventory folder.
[ "${0##*/}" != mender-inventory-deltaship ] || step=inventory
[ $# = 0 ] || shift
update=${1:-}
work=$update/tmp/work
update_name=unnamed

case $step in
  SupportsRollback) echo Yes ;;
  NeedsArtifactReboot) echo No ;;
  Download | ArtifactInstall | ArtifactCommit | ArtifactRollback | ArtifactFailure | Cleanup) with_scratch run_step ;;
  status) with_scratch show_status "$@" ;;
  apply) with_scratch apply_settings "$@" ;;
  remove) with_scratch remove_application "$@" ;;
  inventory) print_inventory ;;
  setup) announce ;;
  help | --help | -h) print_usage ;;
  # The client has other steps and questions, to which no answer is the default one.
  [[:upper:]]*) ;;
  *) usage_error "there is no verb \"$step\"." ;;
esac
