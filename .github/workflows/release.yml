# Releases the version in package.json. A tag that the job's token pushes starts no workflow, so one run does it all.
# A run that failed can be run again: scripts/release.ts skips what is done.
name: Release

on: workflow_dispatch

permissions: {}

concurrency:
  group: release
  cancel-in-progress: false

jobs:
  check:
    name: Test, and check that the bundle is current
    runs-on: ubuntu-latest
    permissions:
      contents: read
    steps:
      - name: Refuse any branch but main
        if: github.ref != 'refs/heads/main'
        run: echo "::error::A release is made from main." && exit 1
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
      - uses: actions/setup-node@820762786026740c76f36085b0efc47a31fe5020 # v7.0.0
        with:
          node-version: 24
          package-manager-cache: false
      - run: npm test && npm run bundle && git diff --exit-code

  release:
    name: Publish
    needs: check
    runs-on: ubuntu-latest
    environment: release
    permissions:
      contents: write # The tags and the notes
      id-token: write # npm's trusted publishing
      packages: write # The container image
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
      - uses: actions/setup-node@820762786026740c76f36085b0efc47a31fe5020 # v7.0.0
        with:
          node-version: 24
          package-manager-cache: false
      - name: Publish the package, and tag the version
        id: start
        env:
          GITHUB_TOKEN: ${{ github.token }}
          # Only the first release needs it.
          NPM_TOKEN: ${{ secrets.NPM_TOKEN }}
        run: node scripts/release.ts start
      - name: Publish the container image
        env:
          TOKEN: ${{ github.token }}
          TAGS: ${{ steps.start.outputs.image-tags }}
        run: |
          flags=()
          for tag in $TAGS; do flags+=(--tag "ghcr.io/${GITHUB_REPOSITORY,,}:$tag"); done
          docker login ghcr.io --username token --password-stdin <<<"$TOKEN"
          docker buildx create --use
          docker buildx build --push --platform linux/amd64,linux/arm64 "${flags[@]}" .
      - name: Publish the notes, and move the major tag
        env:
          GITHUB_TOKEN: ${{ github.token }}
        run: node scripts/release.ts finish
