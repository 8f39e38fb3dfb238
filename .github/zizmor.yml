rules:
  unpinned-uses:
    config:
      policies:
        # The examples call this project by its major tag, as no file can name the commit that holds it.
        OWNER/*: ref-pin
        "*": hash-pin
  self-repository:
    ignore:
      # The syntax "$/" needs the action in a folder of its own, and a newer runner than many users have.
      - ship.yml
