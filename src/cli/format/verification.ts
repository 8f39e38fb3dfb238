import type { Verification } from '../../index.ts';
import { table } from './table.ts';

export function presentChecks({ artifacts }: { artifacts: Verification[] }): string[] {
  return artifacts.flatMap(({ path, checks }) => [
    path,
    ...table(checks.map(({ check, made, detail }) => ['', made ? 'passed' : 'not checked', check, detail])),
  ]);
}
