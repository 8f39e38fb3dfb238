name: Stands in for actions/download-artifact
description: It works on folders of this machine.
inputs:
  pattern: {}
  path: {}
  merge-multiple: {}
runs: { using: node24, main: main.mjs }
