import { globSync, readFileSync } from 'node:fs';
import { NoOperationTraceWriter, parseWorkflow } from '@actions/workflow-parser';
import { parseAction } from '@actions/workflow-parser/actions/index';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { ACTION_COMMANDS, listTakenInputs } from '../../src/action/interface.ts';
import { STEP_INPUTS } from '../../src/action/workflow/interface.ts';
import { listInputNames } from '../../src/cli/inputs.ts';

const read = (name) => ({ name, content: readFileSync(name, 'utf8') });
const action = parse(read('action.yml').content);
const reusable = parse(read('.github/workflows/ship.yml').content).on.workflow_call;
const inDocs = globSync(['README.md', 'docs/*.md']).flatMap((name) =>
  [...read(name).content.matchAll(/```yaml\n(on:[^]*?)```/g)].map(([, content]) => ({ name: `${name}.yml`, content })),
);
const workflows = [...globSync(['.github/workflows/*.yml', 'examples/workflows/*.yml']).map(read), ...inDocs];

const complaints = ({ context }) => context.errors.getErrors().map(({ message }) => message);
const isAction = ({ uses }) => uses === './.deltaship' || uses?.startsWith('OWNER/deltaship@');

/** Each thing that a workflow passes or reads, and that does not exist. */
function unknownsIn(content) {
  const { on, jobs } = parse(content);
  const unknown = [];
  const need = (what, names, known) =>
    unknown.push(...names.filter((name) => !known.includes(name)).map((name) => `${what} ${name}`));
  const used = (pattern) => [...content.matchAll(pattern)].map(([, name]) => name);
  const keys = (object) => Object.keys(object ?? {});
  for (const [id, job] of Object.entries(jobs)) {
    if (job.uses) {
      need('input', keys(job.with), keys(reusable.inputs));
      need('secret', keys(job.secrets), keys(reusable.secrets));
      need(
        'required input',
        keys(reusable.inputs).filter((name) => reusable.inputs[name].required),
        keys(job.with),
      );
    }
    need(
      'job output',
      used(new RegExp(`(?:needs|jobs)\\.${id}\\.outputs\\.([\\w-]+)`, 'g')),
      keys(job.uses ? reusable.outputs : job.outputs),
    );
    for (const step of job.steps?.filter(isAction) ?? []) {
      const command = ACTION_COMMANDS.find(({ name }) => name === (step.with.command ?? 'ship'));
      const ownStep = step.with['workflow-job'] ? [...Object.keys(STEP_INPUTS), 'release-name'] : [];
      const taken = [...listTakenInputs(command).flatMap(listInputNames), ...ownStep];
      need(
        'input',
        keys(step.with),
        taken.filter((name) => name in action.inputs),
      );
      need('output', used(new RegExp(`steps\\.${step.id}\\.outputs\\.([\\w-]+)`, 'g')), keys(action.outputs));
    }
  }
  if (on.workflow_call) {
    need('input', used(/\binputs\.([\w-]+)/g), keys(on.workflow_call.inputs));
    need('secret', used(/\bsecrets\.([\w-]+)/g), keys(on.workflow_call.secrets));
  }
  return unknown;
}

test('GitHub reads action.yml', () => {
  expect(complaints(parseAction(read('action.yml'), new NoOperationTraceWriter()))).toEqual([]);
});

test.each(workflows)('GitHub reads $name, and all that it passes exists', (file) => {
  expect(complaints(parseWorkflow(file, new NoOperationTraceWriter()))).toEqual([]);
  expect(unknownsIn(file.content)).toEqual([]);
  const scripts = Object.values(parse(file.content).jobs).flatMap(({ steps = [] }) =>
    steps.map(({ run }) => run ?? ''),
  );
  expect(scripts.filter((script) => script.includes('${{'))).toEqual([]);
});

test('those checks see mistakes', () => {
  const { name, content } = read('examples/workflows/nightly.yml');
  expect(
    complaints(parseWorkflow({ name, content: content.replace('runs-on', 'run-on') }, new NoOperationTraceWriter())),
  ).not.toEqual([]);
  const wrong = content
    .replace('platform:', 'platfrom:')
    .replace('mender-pat-secret', 'pat')
    .replace('steps.tag.outputs.tag', 'steps.tag.outputs.name');
  expect(unknownsIn(wrong).sort()).toEqual(['input platfrom', 'output name', 'secret pat']);
});

test("a caller of the lifecycle helper's workflow needs only another address", () => {
  const inputs = [
    'device-group',
    'device-type',
    'manifest-file',
    'mender-host',
    'platform',
    'service-files',
    'service-images',
    'helper-image',
  ];
  expect(Object.keys(reusable.inputs)).toEqual(expect.arrayContaining(inputs));
  expect(
    Object.entries({ ...reusable.inputs, ...reusable.secrets }).flatMap(([name, { required }]) =>
      required ? [name] : [],
    ),
  ).toEqual([]);
  expect(reusable.secrets).toHaveProperty('mender-pat-secret');
  expect(read('.github/workflows/ship.yml').content).not.toMatch(/^ *permissions:/m);
});
