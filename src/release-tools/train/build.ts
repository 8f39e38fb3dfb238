import type { Context } from '../../core/context.ts';
import { DeltashipError } from '../../core/errors.ts';
import { connectGitHub } from '../../github/client.ts';
import { startPipeline } from '../../gitlab/pipelines.ts';
import { readCaCertificate } from '../../http/ca-certificate.ts';
import { readPinAtCommit } from './commits.ts';
import { parseNameValuePairs } from './name-value-pairs.ts';
import { openProduct, type Product, type TrainOptions } from './product.ts';
import { readState, requireMember, requireTrain, saveState, type TrainState } from './state.ts';
import { findTagName } from './versions.ts';

/** The options of `train.build`. */
export interface TrainBuildOptions extends TrainOptions {
  /** A tag or branch of the integration repository. Default: the train's last tag. */
  version?: string;
  /** The build's parameters, each as `NAME=VALUE`. They are saved for later builds. */
  parameters?: string[];
  caCert?: string;
}

/** The build that was started, or would be. */
export interface TrainBuildResult {
  version: string;
  /** The branch or tag that the workflow or pipeline runs on. */
  ref: string;
  parameters: Record<string, string>;
  /** The link to the build. It is null in a dry run. */
  url: string | null;
}

const PLACEHOLDER = /\{\{\s*([^{}]*?)\s*\}\}/g;

/** Starts the GitHub workflow or GitLab pipeline that builds a version of the product. */
export async function startBuild(options: TrainBuildOptions, context: Context): Promise<TrainBuildResult> {
  const product = await openProduct(options, context);
  const { config, integration } = product;
  const { github, gitlab, parameters: defaults } = config.build ?? {};
  if (!github === !gitlab) {
    const message = `${config.path} must have one of "build.github" and "build.gitlab".`;
    throw new DeltashipError('CONFIG_INVALID', message, 'See docs/release-tools.md for their form.');
  }
  const state = await readState(product);
  const version = options.version ?? requireLastTag(product, state);
  const { tags, branches } = await integration.refs();
  const commit = tags.get(version) ?? branches.get(version);
  if (!commit) {
    const message = `${integration.name} has no tag or branch ${JSON.stringify(version)} on ${integration.remote}.`;
    throw new DeltashipError('GIT_NOT_READY', message, 'Check the name, or run "deltaship train tag".');
  }
  const saved = { ...state.parameters, ...Object.fromEntries(parseNameValuePairs(options.parameters, '--parameter')) };
  const parameters = await fillPlaceholders({ ...defaults, ...saved }, async (name) => {
    if (name === 'version' || name === integration.name) return version;
    const component = product.components.find((each) => each.name === name);
    if (!component) return undefined;
    const built = state.train?.lastBuild;
    const pins = built?.at(-1)?.name === version ? built.at(-1)?.pins : undefined;
    const pinned = pins?.[name] ?? (await readPinAtCommit(product, commit, name));
    // A build checks the component out, so it needs the git tag and not the image's.
    return pinned && (findTagName((await component.refs()).tags, pinned) ?? pinned);
  });
  const ref = (github ?? gitlab)?.ref ?? version;
  const ca = await readCaCertificate(options.caCert);
  let started: { url: string } | undefined;
  if (github && !product.dryRun) {
    const client = connectGitHub({ githubRepository: github.repository, githubApiUrl: github['api-url'] }, context, {
      ca,
    });
    started = await client.dispatchWorkflow({ workflow: github.workflow, ref, inputs: parameters });
  }
  if (gitlab && !product.dryRun) started = await startPipeline({ ...gitlab, ref, variables: parameters, ca }, context);
  // Only now, so that a parameter which the server refuses does not spoil later builds.
  if (options.parameters?.length) await saveState(product, { ...state, parameters: saved });
  return { version, ref, parameters, url: started?.url ?? null };
}

/** Gives the integration repository's final tag if the train is finished, or else its last build tag. */
function requireLastTag(product: Product, state: TrainState): string {
  const train = requireTrain(product, state);
  const { version } = requireMember(train, product.integration.name);
  if (train.finished) return version;
  const name = train.lastBuild?.at(-1)?.name;
  if (name?.startsWith(`${version}-build`)) return name;
  throw new DeltashipError('TRAIN_STATE', `${version} has no build tags yet.`, 'Run "deltaship train tag" first.');
}

/** Replaces each `{{NAME}}` in the parameters with the version that `findVersion` gives for it. */
async function fillPlaceholders(
  parameters: Record<string, string>,
  findVersion: (name: string) => Promise<string | undefined>,
): Promise<Record<string, string>> {
  const filled: [string, string][] = [];
  for (const [key, text] of Object.entries(parameters)) {
    const versions = new Map<string, string>();
    for (const [placeholder, name = ''] of text.matchAll(PLACEHOLDER)) {
      const version = await findVersion(name);
      if (version === undefined) {
        const message = `The parameter ${key} holds ${placeholder}, which is no component with a recorded version.`;
        throw new DeltashipError('COMPONENT_UNKNOWN', message, 'Use {{version}}, or the name of a component.');
      }
      versions.set(placeholder, version);
    }
    filled.push([key, text.replace(PLACEHOLDER, (placeholder) => versions.get(placeholder) as string)]);
  }
  return Object.fromEntries(filled);
}
