# The reusable workflow. It names no permissions, so it has the caller's, and asks for none that it may not need.
# Each job hands all inputs to the action, which decides what to do: see src/action/workflow.
name: Ship

on:
  workflow_call:
    # "npm run docs" writes the inputs.
    inputs:
      targets:
        type: string
        description: Several platforms, as a JSON array of objects with "platform" and "device-type". One may have its own "service-files" and "service-images". Every value is a string.
      image-archives:
        type: string
        description: The name or pattern of workflow artifacts from an earlier job, which are unpacked into image-archives/.
      environment:
        type: string
        description: A GitHub environment that guards the deployment.
      runs-on:
        type: string
        description: "The runner's label, or JSON for several labels or a group. Default: ubuntu-latest."
      lfs:
        type: boolean
        default: false
        description: Check out the files that Git LFS keeps.
      submodules:
        type: string
        description: "Check out submodules: true or recursive."
      workflow-artifacts:
        type: boolean
        default: true
        description: Keep the artifacts and their bundles with the run for a week, where all who can read it can download them.
      helper-image:
        type: string
        description: Ignored. It is here for callers of the lifecycle helper's workflow.
      ghcr-login:
        type: string
        description: "Log in to GitHub's container registry with github-token. Default: only in the reusable workflow."
      pr-comment:
        type: string
        description: Keep a comment on the pull request, with the update's size against the last release.
      actions-cache:
        type: string
        description: "Keep layers and records in the Actions cache, where there is one. Default: true."
      log-level:
        type: string
        description: "Default: info. One of: debug, info, warning, error, critical."
      verbose:
        type: string
        description: Log details too.
      manifest-file:
        type: string
        description: The application's Compose file. Required.
      device-type:
        type: string
        description: A device type that can install the artifacts. One a line, or a JSON array. Required.
      platform:
        type: string
        description: The devices' platform, such as linux/arm/v7. Required.
      manifest-name:
        type: string
        description: "The application's name. Default: the repository's folder and the Compose file's, joined by a hyphen."
      module:
        type: string
        description: "The devices' update module. Default: app. One of: app, docker-compose, docker, deltaship."
      compression:
        type: string
        description: "Default: gzip, which every client reads. One of: gzip, xz, zstd, none."
      software-filesystem:
        type: string
        description: "Where the version is recorded. Use data-partition if Docker's data outlives a rootfs update. Default: rootfs-image."
      legacy-docker:
        type: string
        description: Build app deltas for devices with Docker older than 25.
      health-timeout:
        type: string
        description: "How long the deltaship module waits for the services to be healthy. Default: 2m."
      settle-time:
        type: string
        description: "How long the deltaship module watches healthy services before it commits. Default: 5s."
      lock-timeout:
        type: string
        description: "How long the deltaship module waits while the application holds its lock. Default: 30m."
      build:
        type: string
        description: "Build the services that have build: for the devices' platform, with docker buildx."
      no-build:
        type: string
        description: The opposite of build.
      service-file:
        type: string
        description: Take a service's image from an archive or OCI folder. One "SERVICE FILE" a line, or a JSON array.
      service-files:
        type: string
        description: The same as service-file.
      service-image:
        type: string
        description: Give a service another image. One "SERVICE IMAGE" a line, or a JSON array.
      service-images:
        type: string
        description: The same as service-image.
      override:
        type: string
        description: Another Compose file, merged over the first. One a line, or a JSON array.
      profile:
        type: string
        description: A Compose profile to run on the devices. One a line, or a JSON array.
      include:
        type: string
        description: Ship this file or folder even if git ignores it. One a line, or a JSON array.
      exclude:
        type: string
        description: Leave this file or folder out of the mounted folder that holds it. One a line, or a JSON array.
      device-variable:
        type: string
        description: A variable of the project that each device supplies itself. One a line, or a JSON array.
      strict:
        type: string
        description: Fail if the project has a warning.
      allow-warning:
        type: string
        description: Leave out the warnings with this code. One a line, or a JSON array.
      release:
        type: string
        description: Build a release, not a development build.
      no-release:
        type: string
        description: The opposite of release.
      tag:
        type: string
        description: "The tag being released. Default: the release tag on HEAD."
      tag-prefix:
        type: string
        description: What this application's release tags start with, in a monorepo.
      build-id:
        type: string
        description: What a development build's version ends in. Give builds for several platforms the same one.
      previous-version:
        type: string
        description: The version or git ref to build the delta from.
      delta:
        type: string
        description: "Build a delta where there is a base. Default: true."
      no-delta:
        type: string
        description: The opposite of delta.
      file-delta:
        type: string
        description: Put only changed project files into a delta. By default, devices that report version 2 of the deltaship module get that.
      no-file-delta:
        type: string
        description: The opposite of file-delta.
      codec:
        type: string
        description: "Default: auto, which sends native patches to devices that read them. One of: vcdiff, native, auto."
      full:
        type: string
        description: "Build a full artifact beside a delta. Default: for a release."
      no-full:
        type: string
        description: The opposite of full.
      max-bases:
        type: string
        description: "Build deltas from at most this many of the releases that the devices run. Default: 5."
      base:
        type: string
        description: An earlier artifact to take as the base. For a chain, give the oldest first. One a line, or a JSON array.
      no-cache:
        type: string
        description: Read no record of earlier artifacts from the cache.
      cache-dir:
        type: string
        description: "Default: DELTASHIP_CACHE_DIR, MENDER_HELPER_CACHE_DIR, or deltaship in the user's cache folder."
      output-dir:
        type: string
        description: "Where artifacts go. Default: the current folder."
      artifact-filename:
        type: string
        description: The delta's file. A full artifact beside it gets .full before the extension.
      explain:
        type: string
        description: "Also show where the delta's bytes go, as diff does. Default: only in the action."
      no-explain:
        type: string
        description: The opposite of explain.
      max-size:
        type: string
        description: Fail before anything is uploaded if a delta is larger than this, such as 500kB or 2MiB.
      dry-run:
        type: string
        description: Say what would happen, and change nothing.
      no-upload:
        type: string
        description: Send nothing to the Mender server, even if there is a token.
      no-deploy:
        type: string
        description: Build and upload what the target needs, but leave the rollout to deploy.
      github-release:
        type: boolean
        default: false
        description: Publish a release on GitHub, and take bases from the earlier ones there.
      repository:
        type: string
        description: "The GitHub repository. Default: GITHUB_REPOSITORY."
      github-api-url:
        type: string
        description: "For GitHub Enterprise Server. Default: GITHUB_API_URL, or else GitHub's own."
      key:
        type: string
        description: "A private key, RSA or P-256, to sign for the devices' own check. Default: MENDER_SIGNING_KEY."
      sigstore:
        type: string
        description: "Sign with the job's identity. Default: only in the action, in a public repository that grants id-token: write."
      no-sigstore:
        type: string
        description: The opposite of sigstore.
      attest:
        type: string
        description: "Also store the provenance as a GitHub attestation. It needs sigstore, and attestations: write."
      signing-config:
        type: string
        description: "The signing config of your own Sigstore. Default: DELTASHIP_SIGNING_CONFIG, or else the public one's."
      fulcio-url:
        type: string
        description: A Sigstore certificate authority other than the public one.
      rekor-url:
        type: string
        description: A Sigstore log other than the public one.
      mender-host:
        type: string
        description: "Default: MENDER_HOST, or else https://hosted.mender.io."
      ca-cert:
        type: string
        description: Also trust this certificate authority, for the server and for registries. Its PEM text will do too.
      same-name:
        type: string
        description: Let deltas share the release's name. Only for hosted Mender and Enterprise.
      release-notes:
        type: string
        description: Notes for the release on the server.
      release-tag:
        type: string
        description: A tag for the release on the server. One a line, or a JSON array.
      device-group:
        type: string
        description: Target the devices of this group.
      device:
        type: string
        description: "Target this device: its id, the start of its id, or its hostname. One a line, or a JSON array."
      filter:
        type: string
        description: Target the devices whose inventory has ATTRIBUTE=VALUE, or ATTRIBUTE!=VALUE. One a line, or a JSON array.
      all-devices:
        type: string
        description: Target every accepted device.
      wait-for-deploy:
        type: boolean
        default: false
        description: Wait, and fail unless every device succeeds.
      deploy-timeout:
        type: string
        description: "How long to wait for each wave, such as 30m. Default: 1h."
      waves:
        type: string
        description: How many devices have the release after each wave, such as 1,10%,100%.
      max-failures:
        type: string
        description: "Abort after more failures than this, such as 3 or 2%. Default: 0 with waves."
      wave-pause:
        type: string
        description: The pause between waves.
      one-wave:
        type: string
        description: Open the next wave if the last one allows it, and exit. Run it on a schedule to roll out over days.
      config:
        type: string
        description: "Default: the nearest deltaship.yaml, from the current folder up to the root of its repository."
    secrets:
      mender-pat-secret:
        description: A personal access token of the Mender server. With none, the workflow only builds.
      signing-key:
        description: A private key in PEM form, to sign for the devices' own check.
      docker-config-json:
        description: Registry credentials, as Docker's config file. GitHub's own registry needs none.
      MENDER_PAT:
        description: 'The same as mender-pat-secret, under a name that "secrets: inherit" can pass.'
      MENDER_SIGNING_KEY:
        description: The same as signing-key.
      MENDER_SIGNING_KEY_PASSPHRASE:
        description: The key's passphrase, if it has one.
      DOCKER_CONFIG_JSON:
        description: The same as docker-config-json.
    outputs:
      release-names:
        description: The releases that the Mender server now has, as a JSON array. It is empty if nothing was uploaded.
        value: ${{ jobs.build.outputs.names || '[]' }}
      version:
        description: The version that was built.
        value: ${{ jobs.build.outputs.version }}
      artifact-pattern:
        description: The pattern by which download-artifact finds this call's files.
        value: deltaship-${{ jobs.prepare.outputs.call }}-*
      rollout-state:
        description: With one-wave, where the rollout stands.
        value: ${{ jobs.deploy.outputs.state }}

jobs:
  prepare:
    name: Prepare
    runs-on: ${{ (startsWith(inputs.runs-on, '[') || startsWith(inputs.runs-on, '{')) && fromJSON(inputs.runs-on) || inputs.runs-on || 'ubuntu-latest' }}
    outputs:
      call: ${{ steps.prepare.outputs.workflow-call }}
      # Not the jobs to run: GitHub withholds an output that holds a secret's text, and that must skip nothing.
      idle: ${{ steps.prepare.outputs.workflow-idle }}
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          ref: ${{ inputs.tag && format('refs/tags/{0}', inputs.tag) || '' }}
          submodules: ${{ inputs.submodules }}
          persist-credentials: false
      - name: Check out the action at this workflow's commit
        uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          repository: ${{ job.workflow_repository }}
          ref: ${{ job.workflow_sha }}
          path: .deltaship
          persist-credentials: false
      - id: prepare
        uses: ./.deltaship
        with:
          workflow-job: prepare
          workflow-inputs: ${{ toJSON(inputs) }}
          mender-pat: ${{ secrets.mender-pat-secret || secrets.MENDER_PAT }}

  build:
    name: Build for ${{ matrix.target.platform || inputs.platform || 'the devices' }}
    needs: prepare
    if: ${{ !contains(needs.prepare.outputs.idle, 'build') }}
    runs-on: ${{ (startsWith(inputs.runs-on, '[') || startsWith(inputs.runs-on, '{')) && fromJSON(inputs.runs-on) || inputs.runs-on || 'ubuntu-latest' }}
    strategy:
      matrix:
        target: ${{ fromJSON(inputs.targets || '[{"platform":""}]') }}
    outputs:
      name: ${{ steps.build.outputs.release-name }}
      names: ${{ steps.build.outputs.uploaded == 'true' && format('[{0}]', toJSON(steps.build.outputs.release-name)) || '[]' }}
      version: ${{ steps.build.outputs.version }}
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          ref: ${{ inputs.tag && format('refs/tags/{0}', inputs.tag) || '' }}
          fetch-depth: 0
          lfs: ${{ inputs.lfs }}
          submodules: ${{ inputs.submodules }}
          persist-credentials: false
      - name: Check out the action at this workflow's commit
        uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          repository: ${{ job.workflow_repository }}
          ref: ${{ job.workflow_sha }}
          path: .deltaship
          persist-credentials: false
      - if: inputs.image-archives
        uses: actions/download-artifact@3e5f45b2cfb9172054b4087a40e8e0b5a5461e7c # v8.0.1
        with:
          pattern: ${{ inputs.image-archives }}
          path: image-archives
          merge-multiple: true
      - id: build
        uses: ./.deltaship
        env:
          DOCKER_CONFIG_JSON: ${{ secrets.docker-config-json || secrets.DOCKER_CONFIG_JSON }}
          MENDER_SIGNING_KEY_PASSPHRASE: ${{ secrets.MENDER_SIGNING_KEY_PASSPHRASE }}
        with:
          workflow-job: build
          workflow-inputs: ${{ toJSON(inputs) }}
          workflow-target: ${{ toJSON(matrix.target) }}
          workflow-call: ${{ needs.prepare.outputs.call }}
          mender-pat: ${{ secrets.mender-pat-secret || secrets.MENDER_PAT }}
          signing-key: ${{ secrets.signing-key || secrets.MENDER_SIGNING_KEY }}
      - if: steps.build.outputs.workflow-artifact
        uses: actions/upload-artifact@bbbca2ddaa5d8feaa63e36b76fdaad77386f024f # v7.0.0
        with:
          name: ${{ steps.build.outputs.workflow-artifact }}
          path: ${{ runner.temp }}/deltaship-artifacts
          compression-level: 0
          retention-days: 7
          overwrite: true

  publish:
    name: Publish
    needs: [prepare, build]
    if: ${{ !contains(needs.prepare.outputs.idle, 'publish') }}
    runs-on: ${{ (startsWith(inputs.runs-on, '[') || startsWith(inputs.runs-on, '{')) && fromJSON(inputs.runs-on) || inputs.runs-on || 'ubuntu-latest' }}
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          ref: ${{ inputs.tag && format('refs/tags/{0}', inputs.tag) || '' }}
          fetch-depth: 0
          submodules: ${{ inputs.submodules }}
          persist-credentials: false
      - name: Check out the action at this workflow's commit
        uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          repository: ${{ job.workflow_repository }}
          ref: ${{ job.workflow_sha }}
          path: .deltaship
          persist-credentials: false
      - uses: actions/download-artifact@3e5f45b2cfb9172054b4087a40e8e0b5a5461e7c # v8.0.1
        with:
          pattern: deltaship-${{ needs.prepare.outputs.call }}-*
          path: ${{ runner.temp }}/deltaship-artifacts
          merge-multiple: true
      - uses: ./.deltaship
        with:
          workflow-job: publish
          workflow-inputs: ${{ toJSON(inputs) }}

  deploy:
    name: Deploy ${{ needs.build.outputs.name }}
    needs: [prepare, build, publish]
    if: >-
      !cancelled() && !contains(needs.prepare.outputs.idle, 'deploy') && needs.build.result == 'success' &&
      (needs.publish.result == 'success' || contains(needs.prepare.outputs.idle, 'publish'))
    runs-on: ${{ (startsWith(inputs.runs-on, '[') || startsWith(inputs.runs-on, '{')) && fromJSON(inputs.runs-on) || inputs.runs-on || 'ubuntu-latest' }}
    # Five days, the most that any runner allows. The default would end a rollout after 6 hours.
    timeout-minutes: 7200
    environment: ${{ inputs.environment }}
    outputs:
      state: ${{ steps.deploy.outputs.rollout-state }}
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          ref: ${{ inputs.tag && format('refs/tags/{0}', inputs.tag) || '' }}
          submodules: ${{ inputs.submodules }}
          persist-credentials: false
      - name: Check out the action at this workflow's commit
        uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          repository: ${{ job.workflow_repository }}
          ref: ${{ job.workflow_sha }}
          path: .deltaship
          persist-credentials: false
      - id: deploy
        uses: ./.deltaship
        with:
          workflow-job: deploy
          workflow-inputs: ${{ toJSON(inputs) }}
          release-name: ${{ needs.build.outputs.name }}
          mender-pat: ${{ secrets.mender-pat-secret || secrets.MENDER_PAT }}
