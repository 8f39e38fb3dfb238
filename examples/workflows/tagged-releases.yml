# "deltaship tag" starts this. The release is signed and published, and rolls out in waves once someone approves.
name: Release

on:
  push:
    tags: ["v*", "20*"]

permissions:
  contents: write
  id-token: write
  packages: read

jobs:
  ship:
    uses: OWNER/deltaship/.github/workflows/ship.yml@v0
    with:
      manifest-file: app/compose.yaml
      device-type: raspberrypi4
      platform: linux/arm64
      github-release: true
      environment: production
      device-group: production
      waves: 1,10%,100%
    secrets:
      MENDER_PAT: ${{ secrets.MENDER_PAT }}
      MENDER_SIGNING_KEY: ${{ secrets.MENDER_SIGNING_KEY }}
