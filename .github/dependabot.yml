# Keeps the commits that other actions are pinned to up to date, in the examples too.
version: 2
updates:
  - package-ecosystem: github-actions
    directories: [/, /examples/workflows]
    schedule:
      interval: weekly
    cooldown:
      default-days: 7
    groups:
      actions:
        patterns: ["*"]
    ignore:
      - dependency-name: OWNER/*
