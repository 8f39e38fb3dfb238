import { ACTION_COMMANDS, listTakenInputs } from '../src/action/interface.ts';
import type { WorkflowInput } from '../src/action/workflow/interface.ts';
import { BOOLEAN_SETTINGS, WORKFLOW_INPUTS, WORKFLOW_SETTINGS } from '../src/action/workflow/interface.ts';
import type { Flag } from '../src/cli/command.ts';
import { describeFlag } from '../src/cli/format/flag.ts';
import { INPUT_ALIASES } from '../src/cli/inputs.ts';

/** An input of the action, as the manual lists it. */
interface DescribedInput {
  description: string;
  commands: string[];
}

/** Lists each name of a flag as an input, with its description. */
function listSpellings(flag: Flag): [string, string][] {
  const form = { list: 'One a line, or a JSON array.', pairs: `One "${flag.value}" a line, or a JSON array.` };
  const description = describeFlag(flag).replace('May be repeated.', form[flag.kind as keyof typeof form] ?? '');
  const aliases = (INPUT_ALIASES[flag.long] ?? []).map((alias): [string, string] => [
    alias,
    `The same as ${flag.long}.`,
  ]);
  const negation: [string, string][] =
    flag.kind === 'boolean' ? [[`no-${flag.long}`, `The opposite of ${flag.long}.`]] : [];
  return [[flag.long, description], ...aliases, ...negation];
}

/** Lists the action's inputs by name. Where commands describe one differently, the first command's words stand. */
export function listActionInputs(): Map<string, DescribedInput> {
  const inputs = new Map<string, DescribedInput>();
  for (const command of ACTION_COMMANDS) {
    for (const [name, description] of listTakenInputs(command).flatMap(listSpellings)) {
      const input = inputs.get(name) ?? { description, commands: [] };
      inputs.set(name, { ...input, commands: [...input.commands, command.name] });
    }
  }
  return inputs;
}

/** Lists the reusable workflow's inputs by name: its own, and those of ship. */
export function listWorkflowInputs(): Record<string, WorkflowInput> {
  const settings = [...listActionInputs()]
    .filter(([name]) => WORKFLOW_SETTINGS.includes(name))
    .map(([name, { description }]): [string, WorkflowInput] => [
      name,
      BOOLEAN_SETTINGS.includes(name)
        ? { type: 'boolean', default: false, description }
        : { type: 'string', description },
    ]);
  return { ...WORKFLOW_INPUTS, ...Object.fromEntries(settings) };
}
