import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CLI } from '../support/application.ts';
import { run } from '../support/programs.ts';
import { scratchFolder } from '../support/scratch.ts';

const bin = scratchFolder();
symlinkSync(CLI, join(bin, 'deltaship'));
const options = {
  cwd: scratchFolder(),
  env: { ...process.env, HOME: scratchFolder(), PATH: `${bin}:${process.env.PATH}` },
};

// Each gives what the shell's own machinery would be handed for a line.
const SHELLS = {
  bash: (line) => [
    '-c',
    'source <(deltaship completion bash); read -ra COMP_WORDS <<<"$0"; COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _deltaship; printf "%s\\n" "${COMPREPLY[@]}"',
    line,
  ],
  zsh: (line) => [
    '-c',
    'autoload -U compinit; compinit -u; source <(deltaship completion zsh); compadd() { print -l -- ${(P)2} }; words=(${=1}); CURRENT=$#words; $_comps[deltaship]',
    'zsh',
    line,
  ],
  fish: (line) => ['-c', 'deltaship completion fish | source; complete -C $argv[1]', line],
};

test.each(Object.keys(SHELLS))('%s completes commands, flags and their values', async (shell) => {
  const complete = async (line) => (await run(shell, SHELLS[shell](`deltaship ${line}`), options)).split('\n').sort();
  expect(await complete('depl')).toEqual(['deploy', 'deployments']);
  expect(await complete('write ro')).toEqual(['rootfs-image']);
  expect(await complete('deploy --wav')).toEqual(['--wave-pause', '--waves']);
  expect(await complete('-t pi --module do')).toEqual(['docker', 'docker-compose']);
});
