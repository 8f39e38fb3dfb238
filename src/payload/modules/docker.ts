import { DeltashipError } from '../../core/errors.ts';
import type { UpdateModule } from '../update-module.ts';

/** The `docker` module of Mender client 3. The artifact only names the images, and the device pulls and runs each. */
export const dockerModule: UpdateModule = {
  name: 'docker',
  needsTagPerRelease: false,
  replacesFolder: false,
  renamesFolder: false,
  watchesServices: false,
  keepsModes: false,
  pullsImages: true,
  hasGzipFiles: false,
  projectFileNames: [],

  async build({ images }) {
    const containers = images.map(({ origin, tag }) => {
      if (origin) return origin;
      const message = `The docker module pulls images by digest, and ${tag.replace(/-\w{12}$/, '')} came from no registry.`;
      throw new DeltashipError('IMAGE_NOT_FOUND', message, 'Push it and name it with -i, or use another --module.');
    });
    return { files: [], metaData: { containers }, transfers: [], compression: 'none' };
  },

  // The payload has no files.
  async unpack() {},

  // The device runs the images with no Compose project.
  readProject: async () => ({ project: '', files: [] }),
};
