# The artifact that the client has laid out in $update.

payload() { jq -r ".update | fromjson | $1" "$update/header/meta-data"; }

has_word() { case " $1 " in *" $2 "*) ;; *) false ;; esac }

read_payload() {
  command -v jq >/dev/null || refuse "the program jq is missing. Install it."
  # One call reads all that most steps need, as jq is slow to start. A later format may have any shape.
  {
    read -r payload_format
    read -r health_seconds settle_seconds lock_seconds removal download_kib project_kib file_codec payload_project
    read -r tags
    read -r base_tags
    read -r layer_codecs
  } <<END
$(payload ".format, try (
  [.healthTimeout, .settleTime // \"$SETTLE_SECONDS\", .lockTimeout // \"$LOCK_SECONDS\", .remove // \"-\", .space.download,
    .space.project // 0, (.files | if . == null then \"-\" elif .patches == 0 then \"none\" else .codec // \"vcdiff\" end), .project],
  [.tags[]?], [.baseImages[]?.tag], ([.layers[]?.codec] | unique) | map(tostring) | join(\" \"))")
END
  if ! has_word "$PAYLOAD_FORMATS" "$payload_format"; then
    # Such an artifact never got to change anything, so there is nothing to undo.
    case $step in ArtifactRollback | ArtifactFailure | Cleanup) exit 0 ;; esac
    refuse "the artifact has payload format $payload_format, and this module reads ${PAYLOAD_FORMATS% *} to ${PAYLOAD_FORMATS##* }. Update the module."
  fi
  update_name=$(jq -r .artifact_provides.artifact_name "$update/header/header-info" 2>/dev/null) || update_name=unnamed
  open_application "$payload_project"
}
