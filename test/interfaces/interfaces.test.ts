import { describe, expect, test } from 'vitest';
import { createConfigJsonSchema } from '../../scripts/config-schema.ts';
import { COMMANDS } from '../../src/cli/commands.ts';
import { COMMON_FLAGS } from '../../src/cli/flags/common.ts';
import { ERROR_CODES } from '../../src/core/errors.ts';
import { listBreaks, RELEASES, readReleased } from './compare.ts';
import {
  describeAction,
  describeActionReads,
  describeCommands,
  describeConfig,
  describeErrorCodes,
  describeExports,
  describeWorkflow,
} from './describe.ts';
import { describeJsonOutput } from './scenarios.ts';

describe.each(RELEASES)('nothing of %s is gone or narrowed', (release) => {
  test.each([
    ['commands.json', () => describeCommands(COMMANDS, COMMON_FLAGS)],
    ['action.json', describeAction],
    ['action-reads.json', (released) => describeActionReads(Object.keys(released))],
    ['workflow.json', describeWorkflow],
    ['config.json', () => describeConfig(createConfigJsonSchema())],
    ['error-codes.json', () => describeErrorCodes(ERROR_CODES)],
    ['exports.json', describeExports],
    ['json-output.json', describeJsonOutput],
  ])('%s', async (file, describeCurrent) => {
    const released = JSON.parse(readReleased(release, file));
    expect(listBreaks(released, await describeCurrent(released))).toEqual([]);
  });
});

describe('the comparison', () => {
  const flag = { short: 'm', kind: 'text', choices: ['a', 'b'] };
  const compare = (changes) =>
    listBreaks({ ship: { '--m': flag, '--n': {} } }, { ship: { '--m': flag, '--n': {}, ...changes }, plan: {} });

  test.each([
    [{ '--new': {} }],
    [{ '--n': { short: 'n' } }],
    [{ '--m': { ...flag, choices: ['a', 'b', 'c'] } }],
    [{ '--m': { ...flag, choices: undefined } }],
  ])('passes the addition %j', (changes) => expect(compare(changes)).toEqual([]));

  test.each([
    ['--m is gone', { '--m': undefined }],
    ['--m has short undefined, not m', { '--m': { ...flag, short: undefined } }],
    ['--m lost b from choices', { '--m': { ...flag, choices: ['a'] } }],
    ['--n no longer takes any value', { '--n': { choices: ['a'] } }],
    ['--n is newly required', { '--n': { required: true } }],
    ['--new is newly required', { '--new': { required: true } }],
  ])('sees that %s', (problem, changes) => expect(compare(changes)).toEqual([`ship: ${problem}`]));
});
