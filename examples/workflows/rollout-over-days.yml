# A tag uploads the release and opens its first wave. Each hour after that, the next wave opens if the last one went
# well a day ago. No job waits, and only the Mender server keeps any state.
name: Rollout

on:
  push:
    tags: ["v*"]
  schedule:
    - cron: "23 * * * *"

permissions: {}

jobs:
  upload:
    if: github.event_name == 'push'
    permissions:
      contents: read
      packages: read
    uses: OWNER/deltaship/.github/workflows/ship.yml@v0
    with:
      manifest-file: app/compose.yaml
      manifest-name: shop
      device-type: raspberrypi4
      platform: linux/arm64
      device-group: production
      no-deploy: true
    secrets:
      MENDER_PAT: ${{ secrets.MENDER_PAT }}

  wave:
    needs: upload
    if: ${{ !cancelled() && (github.event_name == 'schedule' || needs.upload.result == 'success') }}
    runs-on: ubuntu-latest
    permissions:
      contents: read
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          fetch-depth: 0
          persist-credentials: false
      - name: Find the highest final release
        id: release
        run: |
          tags=$(git tag --list --sort -version:refname)
          version=$(sed -nE '/^v[0-9]+\.[0-9]+\.[0-9]+$/ { s/^v//p; q; }' <<<"$tags")
          echo "version=$version" >>"$GITHUB_OUTPUT"
      - if: steps.release.outputs.version
        uses: OWNER/deltaship@v0
        with:
          command: deploy
          release-name: shop-${{ steps.release.outputs.version }}
          device-group: production
          no-downgrade: true
          one-wave: true
          waves: 1,10%,100%
          wave-pause: 24h
          mender-pat: ${{ secrets.MENDER_PAT }}
