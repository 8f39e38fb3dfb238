import { memoryContent } from '../../io/content.ts';

const SCRIPT = `#!/bin/sh
PERSISTENT_STORE=/data/mender-docker-compose
[ ! -f /etc/mender/mender-docker-compose.conf ] || . /etc/mender/mender-docker-compose.conf
list=$PERSISTENT_STORE/cleanup/image_ids
[ -f "$list" ] || exit 0
for id in $(sort -u "$list"); do
  ! grep -qsF "$id" "$PERSISTENT_STORE/current/image_ids" || continue
  [ -z "$(docker ps -aq --filter "ancestor=$id")" ] || continue
  tags=$(docker image inspect --format '{{range .RepoTags}}{{println .}}{{end}}' "$id") || continue
  ours=$(echo "$tags" | grep -E '[:-][0-9a-f]{12}$')
  if [ "$ours" = "$tags" ]; then ours=$(echo "$ours" | sed 1d) && echo "$id"; fi
  for tag in $ours; do docker rmi "$tag" >/dev/null; done
done >"$list.new" && mv "$list.new" "$list"
exit 0
`;

/**
 * A state script for Mender's `docker-compose` module, whose Cleanup runs `docker rmi` on each id in a list and fails
 * the deployment on any error. This leaves in the list, once each, the images that can be removed so: those that no
 * container uses, with one tag. An image that has someone else's tag too only loses ours.
 *
 * It runs after the commit, as that module's rollback harms an application if a script fails before the install.
 */
export const CLEANUP_SCRIPT = { name: 'ArtifactCommit_Leave_50_deltaship-images', content: memoryContent(SCRIPT) };
