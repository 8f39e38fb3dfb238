import * as z from 'zod/mini';
import { validate } from '../../core/validate.ts';
import { createTar } from '../../io/tar-writer.ts';
import { imageArchive, unpackBlob } from '../image-archive.ts';
import { leaveOutLeadingLayers } from '../leading-layers.ts';
import { readProjectFiles } from '../project-files.ts';
import type { UpdateModule } from '../update-module.ts';
import { CLEANUP_SCRIPT } from './docker-compose-cleanup.ts';
import { dataCompression, gzippedTar, inFolder, outOfFolder, readImageEntries } from './stock-layout.ts';

const metaDataSchema = z.object({ project_name: z.string() });

/** Mender's `docker-compose` module. It applies no patches, so a delta only leaves out the layers that images start with. */
export const dockerComposeModule: UpdateModule = {
  name: 'docker-compose',
  needsTagPerRelease: false,
  replacesFolder: true,
  renamesFolder: true,
  watchesServices: false,
  keepsModes: false,
  pullsImages: false,
  hasGzipFiles: true,
  projectFileNames: ['manifests.tar'],

  async build(request, tools) {
    const { project, images, files: projectFiles, base, compression } = request;
    const transfers = await leaveOutLeadingLayers(images, base);
    const archive = { name: 'images.tar', content: createTar(imageArchive(transfers)) };
    const manifests = await tools.scratch.spool(createTar(inFolder('manifests', projectFiles)).read());
    const imagesFile = {
      name: 'images.tar.gz',
      content: await gzippedTar(inFolder('images', [archive]), request, tools),
    };
    // The module wants its manifests plain, so where they are a large share only the data archive can compress them.
    const needsCompressing = manifests.size > imagesFile.content.size / 100;
    return {
      files: [imagesFile, { name: 'manifests.tar', content: manifests }],
      scripts: [CLEANUP_SCRIPT],
      metaData: { version: '1', project_name: project },
      transfers: transfers.flatMap(({ layers }) => layers),
      compression: needsCompressing ? compression : dataCompression([imagesFile], compression),
    };
  },

  async unpack(file, sink) {
    for await (const entry of readImageEntries(file, sink)) await unpackBlob(entry, sink);
  },

  async readProject({ refuse, metaData, open }, scratch) {
    return {
      project: validate(metaData, metaDataSchema, refuse).project_name,
      files: outOfFolder('manifests', await readProjectFiles(open('manifests.tar'), refuse, scratch)),
    };
  },
};
