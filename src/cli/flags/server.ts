import type { PublishOptions, RolloutOptions, ServerOptions, TargetOptions } from '../../index.ts';
import type { OptionFlags } from '../command.ts';

/** The flags that say how to reach the Mender server. */
export const serverFlags: OptionFlags<ServerOptions, 'menderPat'> = {
  menderHost: {
    long: 'mender-host',
    kind: 'text',
    value: 'URL',
    variables: ['MENDER_HOST'],
    description: 'Default: MENDER_HOST, or else https://hosted.mender.io.',
  },
  caCert: {
    long: 'ca-cert',
    kind: 'text',
    value: 'FILE',
    description: 'Also trust this certificate authority, for the server and for registries. Its PEM text will do too.',
  },
};

/** The flags that name and describe a release on the Mender server. */
export const publishFlags: OptionFlags<PublishOptions> = {
  sameName: {
    long: 'same-name',
    kind: 'switch',
    description: "Let deltas share the release's name. Only for hosted Mender and Enterprise.",
  },
  releaseNotes: {
    long: 'release-notes',
    kind: 'text',
    value: 'TEXT',
    description: 'Notes for the release on the server.',
  },
  releaseTags: { long: 'release-tag', kind: 'list', value: 'TAG', description: 'A tag for the release on the server.' },
};

/** The flags that choose the target: the devices to deploy to. */
export const targetFlags: OptionFlags<TargetOptions> = {
  deviceGroup: {
    long: 'device-group',
    short: 'g',
    kind: 'text',
    value: 'GROUP',
    description: 'Target the devices of this group.',
  },
  devices: {
    long: 'device',
    kind: 'list',
    value: 'ID',
    description: 'Target this device: its id, the start of its id, or its hostname.',
  },
  filters: {
    long: 'filter',
    kind: 'list',
    value: 'RULE',
    description: 'Target the devices whose inventory has ATTRIBUTE=VALUE, or ATTRIBUTE!=VALUE.',
  },
  allDevices: { long: 'all-devices', kind: 'switch', description: 'Target every accepted device.' },
};

/** The flags that set a rollout's waves, and how long to wait for it. */
export const rolloutFlags: OptionFlags<RolloutOptions> = {
  waitForDeploy: {
    long: 'wait-for-deploy',
    kind: 'switch',
    opposite: 'no-wait',
    description: 'Wait, and fail unless every device succeeds.',
  },
  deployTimeout: {
    long: 'deploy-timeout',
    kind: 'duration',
    value: 'TIME',
    description: 'How long to wait for each wave, such as 30m. Default: 1h.',
  },
  waves: {
    long: 'waves',
    kind: 'text',
    value: 'SIZES',
    description: 'How many devices have the release after each wave, such as 1,10%,100%.',
  },
  maxFailures: {
    long: 'max-failures',
    kind: 'text',
    value: 'AMOUNT',
    description: 'Abort after more failures than this, such as 3 or 2%. Default: 0 with waves.',
  },
  wavePause: { long: 'wave-pause', kind: 'duration', value: 'TIME', description: 'The pause between waves.' },
  oneWave: {
    long: 'one-wave',
    kind: 'switch',
    description: 'Open the next wave if the last one allows it, and exit. Run it on a schedule to roll out over days.',
  },
};
