import type { DiffOptions, Explanation } from '../../index.ts';
import type { Command, OptionFlags } from '../command.ts';
import { shipFlags } from '../flags/ship.ts';
import { formatExplanation } from '../format/explanation.ts';

const flags: OptionFlags<DiffOptions, 'old' | 'new'> = {
  platform: { ...shipFlags.platform, required: false, description: "Default: an artifact's own, or else linux/amd64." },
  module: shipFlags.module,
  compression: shipFlags.compression,
  fileDelta: {
    ...shipFlags.fileDelta,
    description: "Count only the changes to the project's files, as for version 2 of the deltaship module.",
  },
  codec: { ...shipFlags.codec, description: "The format of the delta's patches. Default: auto, which here is vcdiff." },
  cacheDir: shipFlags.cacheDir,
};

/** The command that explains the size of the update between two images or artifacts. */
export const diffCommand: Command<DiffOptions, Explanation> = {
  name: 'diff',
  summary: 'Show what makes an update large. It compares two images or artifacts, by layer and by file.',
  example: 'deltaship diff -p linux/arm64 old.tar new.tar',
  operands: [
    {
      key: 'old',
      name: 'OLD',
      description: 'An image reference, an image archive, an OCI folder, or an artifact of ours.',
    },
    { key: 'new', name: 'NEW', description: 'The same, for what the device is to run.' },
  ],
  flags,
  run: async (options, context) => (await import('../../index.ts')).diff(options, context),
  format: formatExplanation,
};
