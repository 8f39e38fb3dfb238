import type { Command, Flag } from './command.ts';

/** The shells that have a completion script. */
export const SHELLS = ['bash', 'zsh', 'fish'] as const;

/**
 * The completion script of each shell. It only passes the words typed so far to `deltaship completion --words`, so it
 * never goes stale. With no answer, the shell completes file names.
 */
export const COMPLETION_SCRIPTS: Record<(typeof SHELLS)[number], string> = {
  bash: `_deltaship() {
  COMPREPLY=($(deltaship completion bash --words -- "\${COMP_WORDS[@]:1:COMP_CWORD}" 2>/dev/null))
}
complete -o default -F _deltaship deltaship
`,
  zsh: `#compdef deltaship
_deltaship() {
  local -a found=(\${(f)"$(deltaship completion zsh --words -- "\${(@)words[2,CURRENT]}" 2>/dev/null)"})
  if (( $#found )); then compadd -a found; else _files; fi
}
if [[ $funcstack[1] == _deltaship ]]; then _deltaship; else compdef _deltaship deltaship; fi
`,
  fish: `function __deltaship
  set -l last (commandline -ct)
  deltaship completion fish --words -- (commandline -opc)[2..] "$last" 2>/dev/null
end
complete -c deltaship -a '(__deltaship)'
`,
};

/** Lists the commands, flags or choices that the last of `words` could become. */
export function listCompletions(words: string[], commands: Command[], common: Flag[]): string[] {
  const [before, last = ''] = [words.slice(0, -1), words.at(-1)];
  const fitting = (candidates: readonly string[]): string[] =>
    [...new Set(candidates)].filter((word) => word.startsWith(last));
  const names = commands.map(({ name }) => name.split(' '));
  const command = commands.find(({ name }) => `${before.join(' ')} `.startsWith(`${name} `));
  if (!command && before.length < 2 && !words[0]?.startsWith('-')) {
    return fitting(
      names.flatMap((name) => (before.every((word) => word === name[0]) ? (name[before.length] ?? []) : [])),
    );
  }
  const flags = [...Object.values((command ?? commands[0])?.flags ?? {}), ...common];
  const open = flags.find(
    ({ long, short, value }) => value && [`--${long}`, `-${short}`].includes(before.at(-1) ?? ''),
  );
  if (open) return fitting(open.choices ?? []);
  return last.startsWith('-') ? fitting([...flags.map(({ long }) => `--${long}`), '--help']) : [];
}
