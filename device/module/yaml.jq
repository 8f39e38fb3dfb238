# Reads the YAML that Compose 1 prints, which has no JSON output. Escapes in strings are left as they are.

def key_pattern: "^(?<key>\"[^\"]*\"|'[^']*'|[^\"'].*?):(?: (?<value>.*))?$";

def scalar:
  if . == "null" or . == "true" or . == "false" or . == "{}" or . == "[]" then fromjson
  elif startswith("'") then .[1:-1] | split("''") | join("'")
  elif startswith("\"") then .[1:-1]
  else .
  end;

def node:
  .[0].indent as $indent | (.[0].text | startswith("- ")) as $isList
  # A list that is a key's value has the key's indent.
  | def entries: reduce .[] as $line ([];
      if $line.indent == $indent and ($line.text | startswith("- ")) == $isList then . + [[$line]] else .[length - 1] += [$line] end);
    if $isList then entries | map(.[0] |= { indent: (.indent + 2), text: .text[2:] } | node)
    elif .[0].text | test(key_pattern) then
      entries | map(
        ((.[0].text | capture(key_pattern)) // { key: .[0].text, value: "" }) as $entry
        | { ($entry.key | scalar | tostring): (.[1:] | if $entry.value then [$entry.value] + map(.text) | join(" ") | scalar else node end) }
      ) | add
    else map(.text) | join(" ") | scalar
    end;

def from_yaml:
  sub("\n+$"; "") | split("\n")
  | map(sub("^ +"; "") as $text | if $text == "" then { indent: infinite, text: "\n" } else { indent: (length - ($text | length)), text: $text } end)
  | node;
