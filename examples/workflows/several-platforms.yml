# A job for each platform, and one GitHub Release and one rollout for them all.
name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: write
  packages: read

jobs:
  ship:
    uses: OWNER/deltaship/.github/workflows/ship.yml@v0
    with:
      manifest-file: app/compose.yaml
      targets: |
        [
          {"platform": "linux/arm64", "device-type": "raspberrypi4\nraspberrypi5"},
          {"platform": "linux/arm/v7", "device-type": "beaglebone"}
        ]
      github-release: true
      device-group: production
    secrets:
      MENDER_PAT: ${{ secrets.MENDER_PAT }}
