# Each push builds the image, and sends the devices on the bench a delta from what they run.
name: Bench

on:
  push:
    branches: ["**"]

permissions:
  contents: read

jobs:
  image:
    runs-on: ubuntu-24.04-arm
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
      - run: docker build --tag web app/web && docker save --output web.tar web
      - uses: actions/upload-artifact@bbbca2ddaa5d8feaa63e36b76fdaad77386f024f # v7.0.0
        with:
          name: web
          path: web.tar

  ship:
    needs: image
    uses: OWNER/deltaship/.github/workflows/ship.yml@v0
    with:
      manifest-file: app/compose.yaml
      device-type: raspberrypi4
      platform: linux/arm64
      image-archives: web
      service-files: web image-archives/web.tar
      device-group: bench
      wait-for-deploy: true
    secrets:
      MENDER_PAT: ${{ secrets.MENDER_PAT }}
