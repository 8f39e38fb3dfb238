import type { DeltashipError, DeployResult, RollbackOptions, RollbackResult, ShipResult } from '../../index.ts';

/** The options of a job that its summary draws on. */
export type SummaryOptions = Pick<
  RollbackOptions,
  | 'menderHost'
  | 'caCert'
  | 'deviceGroup'
  | 'devices'
  | 'filters'
  | 'allDevices'
  | 'key'
  | 'compression'
  | 'legacyDocker'
  | 'dryRun'
>;

/** A job that may have deployed, with all that is known of how it went. */
export type DeployingJob = (
  | { command: 'ship'; result: ShipResult }
  | { command: 'deploy'; result: DeployResult }
  | { command: 'rollback'; result: RollbackResult }
) & {
  error: Pick<DeltashipError, 'code'> | undefined;
  options: SummaryOptions;
  /** The address of the Mender server. */
  server: string;
  /** Whether the job had a signing key that is in no file. */
  hasKeyText: boolean;
};
