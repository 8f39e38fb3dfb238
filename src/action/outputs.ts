import type { PlanResult, ShipResult, TagResult } from '../index.ts';
import type { ACTION_OUTPUTS } from './interface.ts';

/** The values of the action's outputs, by their names. */
export type Outputs = Partial<Record<keyof typeof ACTION_OUTPUTS, unknown>>;

/** Gives the outputs for the result of any command. */
export function listOutputs(result: Partial<ShipResult & TagResult & Pick<PlanResult, 'matrix'>>): Outputs {
  return {
    version: result.version,
    'previous-version': result.previousVersion,
    'release-name': result.name && `${result.name}-${result.version}`,
    uploaded: result.uploaded,
    artifacts: result.artifacts,
    deployments: result.deployments,
    'rollout-state': result.state,
    tag: result.tag ?? result.githubRelease?.tag,
    matrix: result.matrix,
    result,
  };
}
