import { expect, test } from 'vitest';
import { COMMANDS } from '../../src/cli/commands.ts';
import { groupFlags } from '../../src/cli/flags/groups.ts';
import { deltaship } from '../support/application.ts';

const headings = (text) => text.match(/^\S.*:$/gm);

test('the help lists each command once, by task, with setting up first', async () => {
  const { stdout } = await deltaship(['--help']);
  const listed = stdout.match(/^ {2}[a-z]+(?= {2})/gm).map((word) => word.trim());
  expect(listed.slice(0, 4)).toEqual(['init', 'doctor', 'module', 'ship']);
  expect(listed.toSorted()).toEqual([...new Set(COMMANDS.map(({ name }) => name.split(' ')[0])), 'help'].sort());
  expect(headings(stdout)).toEqual(expect.arrayContaining(['Set up:', 'Follow and steer a rollout:']));
});

test("ship's help leads with a few common flags", async () => {
  const { stdout } = await deltaship(['ship', '--help']);
  expect(headings(stdout).slice(0, 3)).toEqual(['Arguments:', 'Common flags:', 'The application:']);
  const [common] = groupFlags(COMMANDS[0].flags);
  // A new flag lands here until it is given a group.
  expect(common.flags.map(([, { long }]) => long).join(' ')).toBe(
    'release device device-group build watch wait-for-deploy dry-run',
  );
});

test.each(COMMANDS)('the groups of $name hold each of its flags once', ({ flags }) => {
  const grouped = groupFlags(flags).flatMap((group) => group.flags.map(([key]) => key));
  expect(grouped.sort()).toEqual(Object.keys(flags).sort());
});
