# Makes the lines of the log printable and short. Once it is long, only the module's own lines pass.

def printable:
  .[:2000] | gsub("\u001b\\[[0-?]*[ -/]*[@-~]"; "")
  | explode | map(if . == 9 then 32 else select(. >= 32 and (. < 127 or . > 159)) end) | implode | .[:1000];

# A client adds about this many bytes to each line.
def cost: utf8bytelength + 150;

foreach (inputs | printable | select(test("[^ ]"))) as $line ({ size: 0 };
  (if $line | startswith("deltaship: ") then 160000 else 120000 end) as $limit
  | if .size < $limit then .line = $line | .size += ($line | cost)
    elif .isCut then .line = null
    else .line = "deltaship: The log is long, and some lines are left out." | .isCut = true
    end;
  .line // empty)
