# A tag that the job's token pushes starts no workflow, so the same run ships it.
name: Nightly

on:
  schedule:
    - cron: "17 2 * * *"

permissions: {}

jobs:
  tag:
    runs-on: ubuntu-latest
    permissions:
      contents: write
    outputs:
      tag: ${{ steps.tag.outputs.tag }}
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          fetch-depth: 0
          # The tag is pushed with these.
          persist-credentials: true
      - id: tag
        uses: OWNER/deltaship@v0
        with:
          command: tag

  ship:
    needs: tag
    # With no new commit there is no new tag.
    if: needs.tag.outputs.tag
    permissions:
      contents: read
      packages: read
    uses: OWNER/deltaship/.github/workflows/ship.yml@v0
    with:
      tag: ${{ needs.tag.outputs.tag }}
      manifest-file: app/compose.yaml
      device-type: raspberrypi4
      platform: linux/arm64
      device-group: nightly
    secrets:
      MENDER_PAT: ${{ secrets.MENDER_PAT }}
