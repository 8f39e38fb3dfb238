name: Stands in for actions/checkout
description: It works on folders of this machine.
inputs:
  repository: {}
  ref: {}
  path: {}
  fetch-depth: {}
  lfs: {}
  submodules: {}
  persist-credentials: {}
runs: { using: node24, main: main.mjs }
