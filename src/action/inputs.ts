import type { Command } from '../cli/command.ts';
import { parseBoolean } from '../cli/flags/values.ts';
import { isTargetInput, listInputNames } from '../cli/inputs.ts';
import type { Environment } from '../core/context.ts';
import { DeltashipError } from '../core/errors.ts';
import { findNearestName } from '../core/spelling.ts';
import { ACTION_COMMANDS, listTakenInputs } from './interface.ts';
import { STEP_INPUTS, WORKFLOW_INPUTS } from './workflow/interface.ts';

/** The inputs that were given, as text, by their names. */
export type InputTexts = Record<string, string>;

const ALL_INPUTS = ACTION_COMMANDS.flatMap(listTakenInputs);
const ALL_NAMES = [...ALL_INPUTS.flatMap(listInputNames), ...Object.keys(STEP_INPUTS)];

/** What other actions call our inputs, and what people guess. */
const OTHER_NAMES: [RegExp, string][] = [
  [/^(mender[-_])?(ur[il]|server|host|server[-_]url)$/, 'mender-host'],
  [/^(mender[-_])?(devices?[-_])?groups?$/, 'device-group'],
  [/^(mender[-_])?devices([-_]list)?$/, 'device'],
  [/^(mender[-_])?(pat|token)([-_]secret)?$/, 'mender-pat'],
  [/^wait$/, 'wait-for-deploy'],
];

/** Trims the values of inputs, and drops those that are empty. A blank target stays, so that it can be refused. */
export function keepGiven(entries: [name: string, value: string][]): InputTexts {
  const trimmed = entries.map(([name, value]) => [name, value.trim() || (isTargetInput(name) ? value : '')]);
  return Object.fromEntries(trimmed.filter(([, value]) => value));
}

/**
 * Reads the inputs that a runner passes as variables. A runner only warns of a misspelt input, which could lose a target
 * or its waves, so that fails here. Any other such variable may be the job's own.
 */
export function readStepInputs(env: Environment): InputTexts {
  const variables = Object.entries(env).filter(([name]) => name.startsWith('INPUT_'));
  const texts = keepGiven(variables.map(([name, value = '']) => [name.slice('INPUT_'.length).toLowerCase(), value]));
  for (const name of Object.keys(texts).filter((each) => !ALL_NAMES.includes(each))) {
    const meant = OTHER_NAMES.find(([pattern]) => pattern.test(name))?.[1] ?? findNearestName(name, ALL_NAMES);
    if (meant) throw new DeltashipError('USAGE', `There is no input ${name}.`, `Did you mean ${meant}?`);
    if (name in WORKFLOW_INPUTS && name !== 'helper-image')
      throw new DeltashipError('USAGE', `The action has no input ${name}.`, 'It is for the reusable workflow.');
    delete texts[name];
  }
  return texts;
}

/** Fails if an input was given that the command would not obey. A switch that is off asks for nothing. */
export function refuseUntakenInputs(command: Command, texts: InputTexts): void {
  const takes = (each: Command, name: string): boolean => listTakenInputs(each).flatMap(listInputNames).includes(name);
  const isOff = (name: string): boolean =>
    ALL_INPUTS.some(({ long, kind }) => long === name && kind === 'switch') && parseBoolean(`${texts[name]}`) === false;
  const name = Object.keys(texts).find((each) => !takes(command, each) && !isOff(each));
  if (!name) return;
  const others = ACTION_COMMANDS.filter((each) => takes(each, name)).map((each) => each.name);
  const users = others.length > 0 ? new Intl.ListFormat('en').format(others) : 'the reusable workflow';
  const message = `The command ${command.name} does not take the input ${name}.`;
  throw new DeltashipError('USAGE', message, `Leave it out. It is for ${users}.`);
}
