import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse, stringify } from 'yaml';
import { resolveActionJob } from '../../src/action/job.ts';
import { readWorkflowCall } from '../../src/action/workflow/call.ts';
import { resolveShipJobs, toBuildJob, toDeployJob } from '../../src/action/workflow/jobs.ts';
import { SETTINGS } from '../../src/cli/configured-defaults.ts';
import { rolloutFlags } from '../../src/cli/flags/server.ts';
import { listInputNames } from '../../src/cli/inputs.ts';
import { completeOptions } from '../../src/cli/options.ts';
import { parseCommandLine } from '../../src/cli/parse.ts';
import { testContext } from '../support/context.ts';
import { sampleOf, toArguments } from '../support/inputs.ts';
import { scratchFolder } from '../support/scratch.ts';

// test/action/workflow/settings.act.test.ts runs the four forms to the end.

const DECLARED = parse(readFileSync('.github/workflows/ship.yml', 'utf8')).on.workflow_call.inputs;
const folder = scratchFolder();
const context = () => testContext({ MENDER_HOST: '' });
const BASELINE = { 'manifest-file': '/compose.yaml', 'device-type': 'pi', platform: 'linux/arm64' };

async function fromFlags(inputs) {
  const { command, options } = parseCommandLine(['ship', ...toArguments(inputs, Object.values(SETTINGS))], '');
  return completeOptions(command, options, context());
}

const fromInputs = async (inputs) => (await resolveActionJob(inputs, context())).options;

/** GitHub passes every input that the workflow declares, with its type and its default. */
async function toShipJob(inputs) {
  expect(Object.keys(DECLARED)).toEqual(expect.arrayContaining(Object.keys(inputs)));
  const passed = Object.entries(DECLARED).map(([name, { type, default: fallback = '' }]) => [
    name,
    name in inputs ? (type === 'boolean' ? JSON.parse(inputs[name]) : inputs[name]) : fallback,
  ]);
  const step = { 'workflow-job': 'build', 'workflow-inputs': JSON.stringify(Object.fromEntries(passed)) };
  return (await resolveShipJobs(readWorkflowCall(step), context()))[0];
}

const cases = Object.entries(SETTINGS)
  .filter(([key]) => key !== 'config')
  .flatMap(([key, flag]) => listInputNames(flag).map((name) => ({ key, flag, name })));

test.each(cases)('$name is the same as a flag, an input, a workflow input and a line', async ({ key, flag, name }) => {
  const release = key === 'release' ? {} : { release: 'true' };
  const inputs = {
    ...BASELINE,
    ...release,
    ...(key in rolloutFlags && { device: 'a' }),
    [name]: sampleOf(flag, folder),
  };
  const wanted = (await fromFlags(inputs))[key];
  expect(wanted).toBeDefined();

  const config = join(scratchFolder({ 'deltaship.yaml': stringify({ ship: inputs }) }), 'deltaship.yaml');
  const [called, calledWithFile] = [await toShipJob(inputs), await toShipJob({ config })];
  const forms = [await fromInputs(inputs), await fromFlags({ config }), await fromInputs({ config })];
  expect([...forms, called.options, calledWithFile.options].map((options) => options[key])).toEqual(
    Array(5).fill(wanted),
  );

  // The workflow obeys the others itself, by the jobs that it runs and the files that it copies.
  if (['githubRelease', 'outputDir', 'exclude'].includes(key)) return;
  const obeying = key in toDeployJob(called, 'name').command.flags ? toDeployJob(called, 'name') : toBuildJob(called);
  expect(obeying.options[key]).toEqual(wanted);
});

test('false in a workflow overrules true in the file', async () => {
  const lines = { ...BASELINE, 'same-name': 'true', full: 'true' };
  const config = join(scratchFolder({ 'deltaship.yaml': stringify({ ship: lines }) }), 'deltaship.yaml');
  const { options } = await toShipJob({ config, 'same-name': 'false', full: 'false' });
  expect(options).toMatchObject({ sameName: false, full: false });
});
