import * as z from 'zod/mini';
import { DeltashipError } from '../../core/errors.ts';
import { findNearestName } from '../../core/spelling.ts';
import { parseChoice, parseJson, validate } from '../../core/validate.ts';
import { type InputTexts, keepGiven } from '../inputs.ts';
import { BOOLEAN_SETTINGS, WORKFLOW_JOBS, WORKFLOW_SETTINGS, type WorkflowJobName } from './interface.ts';

/** One job's view of a call of the reusable workflow. */
export interface WorkflowCall {
  job: WorkflowJobName;
  /** The same in all jobs of the call. The prepare job has none yet. */
  id: string | undefined;
  /** The inputs of ship, for each platform that this job is about. */
  targets: [InputTexts, ...InputTexts[]];
  /** The release that the build jobs uploaded. Only the deploy job has it. */
  releaseName: string | undefined;
  keepsArtifacts: boolean;
}

const inputsSchema = z.record(z.string(), z.nullable(z.union([z.string(), z.boolean(), z.number()])));
const text = z.optional(z.string());
const targetSchema = z.object({
  platform: text,
  'device-type': text,
  'service-files': text,
  'service-images': text,
});

type BuildTarget = z.infer<typeof targetSchema>;

/** Reads the call of the reusable workflow from a step's inputs. Gives nothing for a step of any other workflow. */
export function readWorkflowCall(step: InputTexts): WorkflowCall | undefined {
  const {
    'workflow-job': job,
    'workflow-inputs': json = '{}',
    'workflow-target': target,
    'workflow-call': id,
    'release-name': releaseName,
    ...secrets
  } = step;
  if (!job) return undefined;
  const inputs = parseJson(json, inputsSchema, refusal('workflow-inputs', 'Give it toJSON(inputs).'));
  // GitHub adds the inputs of the caller's own manual run.
  const settings = Object.entries(inputs)
    .filter(
      ([name, value]) => WORKFLOW_SETTINGS.includes(name) && !(BOOLEAN_SETTINGS.includes(name) && value === false),
    )
    .map(([name, value]): [string, string] => [name, `${value ?? ''}`]);
  const shared = { 'ghcr-login': `${'github-token' in secrets}`, ...keepGiven(settings), ...secrets };
  const [first = {}, ...others] = parseTargets(target ? `[${target}]` : `${inputs.targets || '[{}]'}`);
  return {
    job: parseChoice(job, WORKFLOW_JOBS, 'The input workflow-job'),
    id,
    targets: [applyTarget(shared, first), ...others.map((each) => applyTarget(shared, each))],
    releaseName,
    keepsArtifacts: `${inputs['workflow-artifacts']}` !== 'false',
  };
}

function parseTargets(json: string): BuildTarget[] {
  const refuse = refusal('targets', 'Give a JSON array such as [{"platform": "linux/arm64", "device-type": "pi"}].');
  const items = parseJson(json, z.array(z.record(z.string(), z.unknown())), refuse);
  // Another key may be the caller's own, but one that looks like a setting would be lost in silence.
  const lost = items
    .flatMap(Object.keys)
    .find((key) => !(key in targetSchema.shape) && findNearestName(key, WORKFLOW_SETTINGS));
  if (lost) throw refuse(`a target cannot have its own "${lost}"`);
  const targets = validate(items, z.array(targetSchema), refuse);
  if (targets.length === 0) throw refuse('it is empty');
  return targets;
}

/** A target's value replaces the call's, under either of the input's names. */
function applyTarget(shared: InputTexts, target: BuildTarget): InputTexts {
  const own = keepGiven(Object.entries(target));
  return { ...Object.fromEntries(Object.entries(shared).filter(([name]) => !(`${name}s` in own))), ...own };
}

function refusal(name: string, hint: string): (problem: string) => Error {
  return (problem) => new DeltashipError('USAGE', `The input ${name} cannot be read: ${problem}.`, hint);
}
