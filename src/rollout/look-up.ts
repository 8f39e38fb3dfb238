import { DeltashipError } from '../core/errors.ts';
import type { MenderClient } from '../mender/client.ts';
import type { ServerOptions } from '../mender/connect.ts';
import { httpStatus } from '../mender/connection.ts';
import type { Deployment } from './deployment.ts';

/** The options of a command that works on given deployments. */
export interface DeploymentsOptions extends ServerOptions {
  /** Deployment ids. */
  ids: string[];
}

/** Fetches deployments by id. Fails if the server lacks any of them. */
export function lookUpDeployments(client: MenderClient, ids: string[]): Promise<Deployment[]> {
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
