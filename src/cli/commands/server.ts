import type {
  DeploymentsOptions,
  DeployOptions,
  DeployResult,
  Outcome,
  StatusOptions,
  UploadedArtifact,
  UploadFilesOptions,
} from '../../index.ts';
import type { Command, Operand } from '../command.ts';
import { publishFlags, rolloutFlags, serverFlags, targetFlags } from '../flags/server.ts';
import { artifactOperands } from '../flags/signing.ts';
import { outcomeTable, rolloutTable } from '../format/outcome.ts';
import { tables } from '../format/table.ts';
import { shipFlags } from './ship.ts';

export const uploadCommand: Command<UploadFilesOptions, { artifacts: UploadedArtifact[] }> = {
  name: 'upload',
  summary: 'Upload artifacts to the Mender server, but for those that it has.',
  example: 'deltaship upload shop-1.1.0-linux-arm64.mender',
  operands: artifactOperands,
  flags: {
    ...serverFlags,
    ...publishFlags,
    description: { long: 'description', kind: 'text', value: 'TEXT', description: 'A description for each artifact.' },
  },
  run: async (options, context) => (await import('../../index.ts')).upload(options, context),
  present: ({ artifacts }) =>
    tables([
      ['Id', 'Artifact', 'Uploaded'],
      ...artifacts.map(({ id, name, uploaded }) => [id, name, uploaded ? 'now' : 'before']),
    ]),
};

export const deployCommand: Command<DeployOptions, DeployResult> = {
  name: 'deploy',
  summary: 'Roll out a release that the server has. This is also the way back to an older one.',
  example: 'deltaship deploy shop-1.0.0 -g production',
  operands: [
    {
      key: 'releaseName',
      name: 'RELEASE',
      input: 'release-name',
      description: "The release's name. Its deltas are used where they fit.",
    },
  ],
  flags: {
    ...serverFlags,
    ...targetFlags,
    ...rolloutFlags,
    downgrade: { long: 'no-downgrade', kind: 'switch', description: 'Leave devices on a newer release alone.' },
    dryRun: shipFlags.dryRun,
  },
  run: async (options, context) => (await import('../../index.ts')).deploy(options, context),
  present: (result) =>
    tables(
      result.deployments.length > 0
        ? rolloutTable(result)
        : [['Artifact', 'Devices'], ...result.steps.map(({ artifact, devices }) => [artifact, String(devices)])],
    ),
};

const ids: Operand = { key: 'ids', name: 'ID', description: "A deployment's id.", many: true };

function presentOutcome(outcome: Outcome): string[] {
  const logs = outcome.deployments.flatMap((deployment) => deployment.logs);
  return [
    ...tables(outcomeTable(outcome)),
    ...logs.flatMap(({ device, lines }) => ['', `Device ${device}:`, ...lines.map((line) => `  ${line}`)]),
  ];
}

export const statusCommand: Command<StatusOptions, Outcome> = {
  name: 'status',
  summary: "Show how deployments stand, with the end of failed devices' logs.",
  example: 'deltaship status "$DEPLOYMENT"',
  operands: [ids],
  flags: { ...serverFlags, waitForDeploy: rolloutFlags.waitForDeploy, deployTimeout: rolloutFlags.deployTimeout },
  run: async (options, context) => (await import('../../index.ts')).status(options, context),
  present: presentOutcome,
};

export const abortCommand: Command<DeploymentsOptions, Outcome> = {
  name: 'abort',
  summary: 'Abort deployments. Devices that have installed the release keep it.',
  example: 'deltaship abort "$DEPLOYMENT"',
  operands: [ids],
  flags: serverFlags,
  run: async (options, context) => (await import('../../index.ts')).abort(options, context),
  present: presentOutcome,
};
