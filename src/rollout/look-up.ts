import type { Context } from '../core/context.ts';
import { asDeltashipError, DeltashipError, IncompleteJobError } from '../core/errors.ts';
import type { MenderClient } from '../mender/client.ts';
import { connectMender, type ServerOptions } from '../mender/connect.ts';
import { httpStatus } from '../mender/connection.ts';
import type { ServerRelease } from '../mender/release.ts';
import type { Deployment } from './deployment.ts';
import { searchTarget } from './fleet.ts';
import { type Outcome, requireSuccess } from './outcome.ts';
import { parseRolloutPolicy, type RolloutOptions } from './policy.ts';
import { openDeployments } from './queue.ts';
import { parseTarget, type TargetOptions } from './target.ts';
import { waitForDeployments } from './wait.ts';

// The small jobs that only look at a server, or stop something on it.

export interface DeviceListing {
  id: string;
  group: string | null;
  /** What it reports, by attribute. */
  inventory: Record<string, unknown>;
}

export interface DeploymentListing {
  id: string;
  name: string;
  artifact: string;
  status: string;
  created: string | null;
  devices: number | null;
}

export interface DeploymentsOptions extends ServerOptions {
  /** Deployment ids. */
  ids: string[];
}

export type StatusOptions = DeploymentsOptions & Pick<RolloutOptions, 'waitForDeploy' | 'deployTimeout'>;

export async function listDevices(options: ServerOptions & TargetOptions, context: Context): Promise<DeviceListing[]> {
  const client = await connectMender(options, context, 'A listing');
  return (await searchTarget(client, parseTarget(options) ?? {})).map(({ id, attributes }) => ({
    id,
    group: attributes.find(({ scope, name }) => scope === 'system' && name === 'group')?.value?.toString() ?? null,
    inventory: Object.fromEntries(
      attributes.filter(({ scope }) => scope === 'inventory').map(({ name, value }) => [name, value]),
    ),
  }));
}

/** `name` is any part of a release's name. */
export async function listReleases(
  options: ServerOptions & { name?: string },
  context: Context,
): Promise<ServerRelease[]> {
  return (await connectMender(options, context, 'A listing')).releases(options.name);
}

export async function listDeployments(
  options: ServerOptions & { status?: 'open' | 'pending' | 'inprogress' | 'finished' },
  context: Context,
): Promise<DeploymentListing[]> {
  const client = await connectMender(options, context, 'A listing');
  const { status } = options;
  const listed =
    status === 'open' ? (await openDeployments(client)).reverse() : await client.findDeployments({ status });
  return listed.map((found) => ({
    id: found.id,
    name: found.name,
    artifact: found.artifact_name,
    status: found.status,
    created: found.created ?? null,
    devices: found.max_devices || null,
  }));
}

/** How deployments stand. With `waitForDeploy` it waits, and fails unless every device succeeded. */
export async function deploymentStatus(options: StatusOptions, context: Context): Promise<Outcome> {
  const client = await connectMender(options, context, 'A status');
  const { waits, timeoutMs } = parseRolloutPolicy(options, {});
  const outcome = await waitForDeployments(
    client,
    await lookUp(client, options.ids),
    { timeoutMs: waits ? timeoutMs : 0 },
    context,
  );
  try {
    if (waits) requireSuccess(outcome);
  } catch (error) {
    throw new IncompleteJobError(asDeltashipError(error), outcome);
  }
  return outcome;
}

/** Aborts nothing unless every id is known. */
export async function abortDeployments(options: DeploymentsOptions, context: Context): Promise<Outcome> {
  const client = await connectMender(options, context, 'An abort');
  const deployments = await lookUp(client, options.ids);
  for (const { id } of deployments) await client.abortDeployment(id);
  return waitForDeployments(client, deployments, { timeoutMs: 0 }, context);
}

function lookUp(client: MenderClient, ids: string[]): Promise<Deployment[]> {
  return Promise.all(
    ids.map(async (id) => {
      const found = await client.deployment(id).catch((cause) => {
        if (httpStatus(cause) !== 400 && httpStatus(cause) !== 404) throw cause;
        throw new DeltashipError(
          'MENDER_FAILED',
          `The server has no deployment ${id}.`,
          'See "deltaship deployments".',
          { cause },
        );
      });
      // On hosted Mender, `max_devices` is a cap and may be absent.
      return {
        id,
        artifact: found.artifact_name,
        devices: found.max_devices || (await client.deploymentTargets(id)).length,
      };
    }),
  );
}
