import { basename } from 'node:path';
import { type Digest, digestToHex } from '../image/image.ts';
import type { ReleaseRecord } from '../payload/record.ts';
import type { BuildFacts, Provenance, ResourceDescriptor } from '../sigstore/provenance.ts';

/** An artifact's file, with its record if deltaship built it. */
export interface RecordedFile {
  path: string;
  sha256: string;
  record: ReleaseRecord | undefined;
}

/**
 * Describes a build for its provenance: the artifacts, the commit that was checked out, every image and each delta's
 * base. That commit need not be the one that started the run, as a job may build a tag that an earlier job made.
 */
export function describeBuild(files: RecordedFile[], commit: string | undefined): BuildFacts {
  const checkout = commit
    ? [{ name: 'checkout', digest: { gitCommit: commit }, annotations: { kind: 'checkout' } }]
    : [];
  const distinct = new Map(files.flatMap(listDependencies).map((each) => [JSON.stringify(each), each]));
  return {
    subjects: files.map(({ path, sha256 }) => ({ name: basename(path), digest: { sha256 } })),
    dependencies: [...checkout, ...distinct.values()],
  };
}

/** Finds an image or base in an artifact's record that its provenance does not name, and gives its name. */
export function findUnnamedDependency(file: Omit<RecordedFile, 'sha256'>, provenance: Provenance): string | undefined {
  const isNamed = ({ name, digest }: ResourceDescriptor): boolean =>
    provenance.dependencies.some((each) => each.name === name && each.digest?.sha256 === digest?.sha256);
  return listDependencies(file).find((each) => !isNamed(each))?.name;
}

/** Gives the commit that was built, if the provenance names one. */
export function findBuiltCommit({ dependencies }: Provenance): string | undefined {
  const commits = dependencies.filter(({ digest }) => digest?.gitCommit);
  return (commits.find(({ annotations }) => annotations?.kind === 'checkout') ?? commits[0])?.digest?.gitCommit;
}

function listDependencies({ path, record }: Omit<RecordedFile, 'sha256'>): ResourceDescriptor[] {
  if (!record) return [];
  const { name, platform, base } = record;
  const images = record.images.map(({ tag, origin, config }) => ({
    name: tag,
    uri: origin && `oci://${origin}`,
    // An image from an archive or an engine has no manifest that could be pulled, and is known by its configuration.
    digest: { sha256: digestToHex((origin?.split('@')[1] as Digest | undefined) ?? config) },
    annotations: { kind: 'image', platform, config },
  }));
  if (!base) return images;
  const annotations = { kind: 'base', platform, version: base.version, delta: basename(path) };
  return [...images, { name: `${name}-${base.version}`, digest: { sha256: digestToHex(base.images) }, annotations }];
}
