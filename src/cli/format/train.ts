import type { TrainStatus, TrainStepResult } from '../../index.ts';
import { formatTable, formatTables } from './table.ts';

/** Formats a train's version, components and build parameters. */
export function formatTrainStatus({
  version,
  finished,
  pending,
  components,
  parameters,
  dryRun,
}: TrainStatus): string[] {
  const rows = components.map(({ name, version, changes, branch, local, tip, buildTag, buildCommit }) => [
    name,
    changes ? version : `${version} (unchanged)`,
    `${branch}${local ? ' (local)' : ''}${tip ? '' : ' (missing)'}`,
    changes && buildTag ? `${buildTag}${tip === buildCommit ? '' : ' (branch has moved)'}` : '',
  ]);
  return [
    `${version ? `Train ${version}${finished ? ', finished' : ''}.` : 'There is no train.'}${dryRun ? ' Nothing was changed.' : ''}`,
    ...(pending ? [`"train ${pending}" was stopped part of the way. Run it again.`] : []),
    ...formatTables(
      [['component', 'version', 'follows', 'last build'], ...rows],
      [['parameter', 'value'], ...Object.entries(parameters)],
    ),
  ];
}

/** Formats the git refs that a step of a train changed, or would change. */
export function formatTrainChanges({ changes, dryRun }: TrainStepResult): string[] {
  if (changes.length === 0) return ['Nothing to push.'];
  return formatTable(
    changes.map(({ component, action, ref, commit }) => [
      component,
      dryRun ? `would ${action}` : `${action}d`,
      ref,
      commit?.slice(0, 12) ?? '',
    ]),
  );
}
