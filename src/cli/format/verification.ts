import type { Verification } from '../../index.ts';
import { formatTable } from './table.ts';

/** Formats each artifact's path, followed by its checks and whether each was made. */
export function formatVerifications({ artifacts }: { artifacts: Verification[] }): string[] {
  return artifacts.flatMap(({ path, checks, provenance }) => [
    path,
    ...formatTable(
      [...checks, { check: 'provenance', ...provenance }].map(({ check, made, detail }) => [
        '',
        made ? 'passed' : 'not checked',
        check,
        detail,
      ]),
    ),
  ]);
}
