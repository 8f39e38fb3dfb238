# Preparing the next state of the project's folder, while the old release runs.
# A release lists its entries as "KIND PATH": "d" for a folder, or else a hash of the content and mode. From two such
# lists, the note gets these:
#   going, coming                  files and symlinks to take out, and to put in
#   going-folders, coming-folders  the same for folders
#   changed, missing               what differs between the releases, and what is only missing on this device

files_of() { grep -v '^d ' | cut -d' ' -f2-; }
folders_of() { sed -n 's/^d //p'; }

# Compares release $1 and the folder with the selected release.
list_changes() {
  lines_not_in "$(list_of "$1")" "$release/list" >"$scratch/going"
  lines_not_in "$release/list" "$(list_of "$1")" >"$scratch/coming"
  lines_in "$release/list" "$(list_of "$1")" | while IFS= read -r line; do
    path=$folder/${line#* }
    case $line in
      d\ *) [ -d "$path" ] ;;
      # Docker makes a folder in place of a mounted file that is missing.
      *) [ -L "$path" ] || [ -f "$path" ] ;;
    esac || printf '%s\n' "$line"
  done >"$scratch/missing"
  cat "$scratch/going" "$scratch/coming" | cut -d' ' -f2- | sort -u >"$note/changed" &&
    cut -d' ' -f2- "$scratch/missing" >"$note/missing" &&
    files_of <"$scratch/going" >"$note/going" && folders_of <"$scratch/going" >"$note/going-folders" &&
    cat "$scratch/coming" "$scratch/missing" | files_of >"$note/coming" &&
    cat "$scratch/coming" "$scratch/missing" | folders_of >"$note/coming-folders"
}

# Fills the gaps of the staged folder with symlinks into folder $1, but for the paths in file $2.
link_the_rest() {
  { echo && cat "$scratch/staged-folders"; } | while IFS= read -r parent; do
    for path in "$1/${parent:+$parent/}"* "$1/${parent:+$parent/}".*; do
      path=${path#"$1/"}
      case /$path in */. | */..) continue ;; esac
      [ ! -e "$1/$path" ] || exists "$staged/$path" || printf '%s\n' "$path"
    done
  done | lines_not_in - "$2" | transfer 'ln -s' "$1" "$staged"
}

# Builds $staged, which holds the files that are coming and reads as the folder will after the switch from release $1.
# Compose can then check the release, with this device's own files, before anything is touched.
stage_files() {
  staged=$note/staged
  mkdir "$staged" && list_changes "$1" && transfer 'cp -pP' "$release/tree" "$staged" <"$note/coming" || return 1
  # A web server tells by a file's time that it has changed.
  while IFS= read -r path; do [ -L "$staged/$path" ] || printf '%s\n' "$path"; done <"$note/coming" | on_paths "$staged" touch || return 1
  { sed -n 's|/[^/]*$||p' "$note/coming" && cat "$note/coming-folders"; } | with_parents >"$scratch/staged-folders"
  on_paths "$staged" mkdir -p <"$scratch/staged-folders" && link_the_rest "$folder" "$note/going" || return 1
  if [ "$earlier_folder" != "$folder" ]; then
    stock_own_names >"$scratch/stock-names" && link_the_rest "$earlier_folder" "$scratch/stock-names" || return 1
  fi

  stage_settings || return 1
  for list in going coming changed missing; do
    grep -vxF .env "$note/$list" >"$scratch/list"
    cat "$scratch/list" >"$note/$list" || return 1
  done
  list_settings
}
