import type { TrainStatus, TrainStepResult } from '../../index.ts';
import { table, tables } from './table.ts';

export function presentStatus({ version, finished, pending, components, parameters, dryRun }: TrainStatus): string[] {
  const rows = components.map(({ name, version, changes, branch, local, tip, buildTag, buildCommit }) => [
    name,
    changes ? version : `${version} (unchanged)`,
    `${branch}${local ? ' (local)' : ''}${tip ? '' : ' (missing)'}`,
    changes && buildTag ? `${buildTag}${tip === buildCommit ? '' : ' (branch has moved)'}` : '',
  ]);
  return [
    `${version ? `Train ${version}${finished ? ', finished' : ''}.` : 'There is no train.'}${dryRun ? ' Nothing was changed.' : ''}`,
    ...(pending ? [`"train ${pending}" was stopped part of the way. Run it again.`] : []),
    ...tables(
      [['component', 'version', 'follows', 'last build'], ...rows],
      [['parameter', 'value'], ...Object.entries(parameters)],
    ),
  ];
}

export function presentChanges({ changes, dryRun }: TrainStepResult): string[] {
  if (changes.length === 0) return ['Nothing to push.'];
  return table(
    changes.map(({ component, action, ref, commit }) => [
      component,
      dryRun ? `would ${action}` : `${action}d`,
      ref,
      commit?.slice(0, 12) ?? '',
    ]),
  );
}
