name: Stands in for actions/upload-artifact
description: It works on folders of this machine.
inputs:
  name: {}
  path: {}
  compression-level: {}
  retention-days: {}
  overwrite: {}
runs: { using: node24, main: main.mjs }
