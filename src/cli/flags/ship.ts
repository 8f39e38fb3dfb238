import type { ShipOptions } from '../../index.ts';
import type { OptionFlags } from '../command.ts';
import { buildFlags } from './build.ts';
import { githubFlags } from './github.ts';
import { publishFlags, rolloutFlags, serverFlags, targetFlags } from './server.ts';
import { signingFlags } from './signing.ts';

/** The flags of `ship`, to which the list of commands adds `--config`. Other commands take single ones from here. */
export const shipFlags: OptionFlags<ShipOptions, 'composeFile' | 'menderPat' | 'githubToken' | 'compare'> = {
  ...buildFlags,
  outputDir: {
    long: 'output-dir',
    kind: 'text',
    value: 'DIR',
    description: 'Where artifacts go. Default: the current folder.',
  },
  artifactFilename: {
    long: 'artifact-filename',
    short: 'a',
    kind: 'text',
    value: 'FILE',
    description: "The delta's file. A full artifact beside it gets .full before the extension.",
  },
  explain: {
    long: 'explain',
    kind: 'boolean',
    description: "Also show where the delta's bytes go, as diff does. Default: only in the action.",
  },
  maxSize: {
    long: 'max-size',
    kind: 'text',
    value: 'SIZE',
    description: 'Fail before anything is uploaded if a delta is larger than this, such as 500kB or 2MiB.',
  },
  watch: {
    long: 'watch',
    kind: 'switch',
    isForTerminal: true,
    description: 'Build and send again whenever a file changes, and wait for the devices each time.',
  },
  dryRun: { long: 'dry-run', kind: 'switch', description: 'Say what would happen, and change nothing.' },

  upload: {
    long: 'no-upload',
    kind: 'switch',
    description: 'Send nothing to the Mender server, even if there is a token.',
  },
  deploy: {
    long: 'no-deploy',
    kind: 'switch',
    description: 'Build and upload what the target needs, but leave the rollout to deploy.',
  },
  githubRelease: {
    long: 'github-release',
    kind: 'switch',
    description: 'Publish a release on GitHub, and take bases from the earlier ones there.',
  },
  ...githubFlags,
  ...signingFlags,
  ...serverFlags,
  ...publishFlags,
  ...targetFlags,
  ...rolloutFlags,
};
