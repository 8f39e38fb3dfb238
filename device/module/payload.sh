# The artifact that the client has laid out in $update.

payload() { jq -r ".update | fromjson | $1" "$update/header/meta-data"; }

has_word() { case " $1 " in *" $2 "*) ;; *) false ;; esac }

read_payload() {
  command -v jq >/dev/null || refuse "the program jq is missing. Install it."
  payload_format=$(payload .format)
  if ! has_word "$PAYLOAD_FORMATS" "$payload_format"; then
    # Such an artifact never got to change anything, so there is nothing to undo.
    case $step in ArtifactRollback | ArtifactFailure | Cleanup) exit 0 ;; esac
    refuse "the artifact has payload format $payload_format, and this module reads ${PAYLOAD_FORMATS% *} to ${PAYLOAD_FORMATS##* }. Update the module."
  fi
  read -r health_seconds settle_seconds lock_seconds removal payload_project <<END
$(payload "[.healthTimeout, .settleTime // \"$SETTLE_SECONDS\", .lockTimeout // \"$LOCK_SECONDS\", .remove // \"-\", .project] | map(tostring) | join(\" \")")
END
  update_name=$(jq -r .artifact_provides.artifact_name "$update/header/header-info" 2>/dev/null) || update_name=unnamed
  open_application "$payload_project"
}
