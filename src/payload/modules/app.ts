import * as z from 'zod/mini';
import { settleAll } from '../../core/concurrency.ts';
import { validate } from '../../core/validate.ts';
import { type Digest, digestToHex, hexToDigest } from '../../image/image.ts';
import type { Chunks } from '../../io/content.ts';
import { collect, fileContent } from '../../io/content.ts';
import { decompress } from '../../io/decompress.ts';
import { createTar, type TarEntry } from '../../io/tar-writer.ts';
import {
  blobPath,
  imageArchive,
  legacyImageArchive,
  legacyLayerPath,
  parseBlobPath,
  textEntry,
  unpackBlob,
} from '../image-archive.ts';
import type { LayerPatcher } from '../layer-patcher.ts';
import type { Patch } from '../layer-transfer.ts';
import { type ImageTransfer, leaveOutLeadingLayers } from '../leading-layers.ts';
import { readProjectFiles } from '../project-files.ts';
import type { PayloadRequest, UpdateModule } from '../update-module.ts';
import { dataCompression, gzippedTar, inFolder, outOfFolder, readImageEntries } from './stock-layout.ts';

interface AppImage extends ImageTransfer {
  /** The image on the device that its patches apply to. */
  currentTag?: string;
}

const MAX_POINTER_BYTES = 1 << 16;
const metaDataSchema = z.object({ application_name: z.string() });

/** Mender's archived `app` module. It patches each layer from one layer of one image that the device has. */
export const appModule: UpdateModule = {
  name: 'app',
  needsTagPerRelease: true,
  replacesFolder: true,
  renamesFolder: false,
  watchesServices: false,
  keepsModes: false,
  pullsImages: false,
  hasGzipFiles: true,
  projectFileNames: ['manifests.tar.gz'],

  async build(request, tools) {
    const { compression } = request;
    if (request.base) tools.patcher.prefetch(request.base);
    const unpatched = await leaveOutLeadingLayers(request.images, request.base);
    const images = await settleAll(unpatched.map((image) => patchImage(image, request, tools.patcher)));
    // The module loads the folders in the order of their names. Every image is listed, as it removes all older tags.
    const folders = images.flatMap((image, index) =>
      inFolder(String(index).padStart(3, '0'), imageFolder(image, request.legacyDocker)),
    );
    const files = [
      { name: 'images.tar.gz', content: await gzippedTar(inFolder('images', folders), request, tools) },
      {
        name: 'manifests.tar.gz',
        content: await gzippedTar(inFolder('manifests', request.files), request, tools),
      },
    ];
    const metaData = {
      application_name: request.project,
      orchestrator: 'docker-compose',
      platform: request.platform,
      version: request.version,
      images: request.images.map((image) => digestToHex(image.configDigest)),
    };
    const transfers = images.flatMap((image) => image.layers);
    return { files, metaData, transfers, compression: dataCompression(files, compression) };
  },

  async unpack(file, sink) {
    for await (const entry of readImageEntries(file, sink)) {
      const [, path = '', suffix] = /^(.*)\.(vcdiff|source|current\.sha256sum)$/.exec(entry.name) ?? [];
      const diffId = parseBlobPath(path);
      if (!diffId) await unpackBlob(entry, sink);
      else if (suffix === 'vcdiff') await sink.addPatch(diffId, entry.chunks);
      else sink.setPatchSources(diffId, await readPointer(entry.chunks, `The blob ${diffId} of ${sink.label}`));
    }
  },

  async readProject({ label, refuse, metaData, open }, scratch) {
    const tar = decompress(open('manifests.tar.gz'), `manifests.tar.gz of ${label}`);
    return {
      project: validate(metaData, metaDataSchema, refuse).application_name,
      files: outOfFolder('manifests', await readProjectFiles(tar, refuse, scratch)),
    };
  },
};

async function patchImage(image: ImageTransfer, request: PayloadRequest, patcher: LayerPatcher): Promise<AppImage> {
  const { base, legacyDocker } = request;
  if (!base) return image;
  // In the old layout the module finds a source by its checksum, and fails if it finds two.
  const usable = (diffIds: Digest[]): Digest[] =>
    diffIds.filter((diffId) => !legacyDocker || diffIds.indexOf(diffId) === diffIds.lastIndexOf(diffId));
  const groups = base.images.map(({ diffIds }) => usable(diffIds));
  const { group, transfers } = await patcher.patch(image.layers, { base, groups, sourcesPerLayer: 1 });
  const isPatched = transfers.some(({ how }) => how === 'patch');
  return { image: image.image, layers: transfers, currentTag: isPatched ? base.images[group]?.tag : undefined };
}

function imageFolder(transfer: AppImage, legacyDocker: boolean): TarEntry[] {
  const { image, layers, currentTag } = transfer;
  const isLegacy = legacyDocker && currentTag !== undefined;
  const patches = layers.flatMap((layer) =>
    layer.how === 'patch' ? patchEntries(layer.diffId, layer.patch, isLegacy) : [],
  );
  const archive = [...(isLegacy ? legacyImageArchive : imageArchive)([transfer]), ...patches];
  // The module wants both sums to be there, and compares neither with anything.
  const checksum = digestToHex(image.configDigest);
  return [
    textEntry('url-new.txt', `${image.tag}\n`),
    textEntry('url-current.txt', `${currentTag ?? image.tag}\n`),
    textEntry('sums-new.txt', `${checksum}\n`),
    textEntry('sums-current.txt', `${checksum}\n`),
    ...(currentTag ? [textEntry('deep_delta', '')] : []),
    { name: 'image.img', content: createTar(archive) },
  ];
}

function patchEntries(diffId: Digest, patch: Patch, isLegacy: boolean): TarEntry[] {
  const source = patch.sources[0] as Digest;
  const path = isLegacy ? legacyLayerPath(diffId) : blobPath(diffId);
  const pointers = isLegacy
    ? [
        textEntry(`${path}.current.sha256sum`, `${digestToHex(source)}\n`),
        textEntry(`${path}.new.sha256sum`, `${digestToHex(diffId)}\n`),
      ]
    : [textEntry(`${path}.source`, `${blobPath(source)}\n`)];
  return [...pointers, { name: `${path}.vcdiff`, content: fileContent(patch.path, patch.size) }];
}

/** Reads the small file beside a patch that names the layer it applies to. */
async function readPointer(chunks: Chunks, label: string): Promise<Digest[]> {
  const text = (await collect(chunks, MAX_POINTER_BYTES, label)).toString();
  return (text.match(/[0-9a-f]{64}/g) ?? []).map(hexToDigest);
}
