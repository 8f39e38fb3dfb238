#!/bin/sh
# The deltaship update module for Mender: installs a Docker Compose application from a full artifact or a delta.
# It belongs in /usr/share/mender/modules/v3/. MIT licence. Run it with no arguments to see what a person can ask of it.
#
# Before an update changes anything, it notes what it found and works out what must change. The install and the
# rollback both follow from that note. The state changes by one rename, and every step of a rollback can be done twice.
# So whenever the power fails, `recover` brings back what was found.
#
# In `a && b || fail`, a failure of either is meant to fail. A $name in single quotes belongs to jq or awk. What a subshell
# sets is meant to stay in it.
# shellcheck disable=SC2015,SC2016,SC2030,SC2031
set -u
umask 022

MODULE_VERSION=3
MODULE_PATH=/usr/share/mender/modules/v3/deltaship
PAYLOAD_FORMATS='1 2 3 4'
# A device on which the decoder runs has the codec "native" too.
CODECS='none vcdiff copy kept'

STATE_DIR=/data/deltaship
COMPOSE=
# How many seconds the containers must stay well. One with no health check can only show a fault by exiting.
SETTLE_SECONDS=5
# How many seconds an application may hold its lock against an update.
LOCK_SECONDS=1800
# How many seconds one call of Compose may take.
RECOVERY_SECONDS=600
# shellcheck source=/dev/null
[ ! -f /etc/mender/deltaship.conf ] || . /etc/mender/deltaship.conf
