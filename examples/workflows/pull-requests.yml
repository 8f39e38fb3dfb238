# Each pull request gets a comment with the size of its update, and fails if that is too large. Nothing is uploaded.
name: Update size

on: pull_request

permissions: {}

jobs:
  size:
    permissions:
      contents: read
      packages: read
      pull-requests: write
    uses: OWNER/deltaship/.github/workflows/ship.yml@v0
    with:
      manifest-file: app/compose.yaml
      device-type: raspberrypi4
      platform: linux/arm64
      pr-comment: true
      max-size: 5MB
