import type { ServerArtifact } from '../mender/release.ts';
import { dropDeltaSuffix, readCodec } from '../payload/delta-kinds.ts';
import { parseDevelopmentVersion, parseVersion } from '../version/version.ts';
import type { Installed, ReleaseArtifact } from './snapshot.ts';

/** What an artifact's header says, whether it is on the server or was just built. */
export type ArtifactFacts = Pick<
  ServerArtifact,
  'name' | 'deviceTypes' | 'bytes' | 'provides' | 'depends' | 'clears' | 'metaData'
> & {
  type?: string | null;
};

/** How to tell, from provides and from inventory, which release of one application is meant. */
export interface Software {
  /** The inventory attributes that `readInstalled` needs, beside `artifact_name`. */
  attributes: string[];
  /** Says what a device has, given the name of its last artifact and a way to read its other attributes. */
  readInstalled(artifactName: string | undefined, attribute: (name: string) => string | undefined): Installed;
  /** Describes an artifact, unless it leaves the application alone. */
  describe(artifact: ArtifactFacts): ReleaseArtifact | undefined;
}

/** Gives the `Software` of an application that deltaship builds. `prefix` starts its provides: `rootfs-image.shop`. */
export function applicationSoftware(name: string, prefix: string): Software {
  const [versionKey, imagesKey] = [`${prefix}.version`, `${prefix}.images`];
  const isCleared = (pattern: string): boolean =>
    pattern.endsWith('*') ? versionKey.startsWith(pattern.slice(0, -1)) : pattern === versionKey;
  return {
    attributes: [versionKey, imagesKey],
    readInstalled(artifactName, attribute) {
      const version = attribute(versionKey);
      if (version) return { version, images: attribute(imagesKey) };
      const named = artifactName && parseArtifactName(artifactName, name);
      return named ? { version: named, isFromName: true } : {};
    },
    describe(artifact) {
      const { provides, depends, clears } = artifact;
      if (!(versionKey in provides) && !clears.some(isCleared)) return undefined;
      const installs = { version: provides[versionKey], images: provides[imagesKey] };
      const [version, images] = [depends[versionKey], depends[imagesKey]].map((value) => value?.toString());
      const isNative = readCodec(artifact.metaData) === 'native';
      return {
        ...describeFile(artifact),
        installs,
        ...(version && { base: { version, images } }),
        ...(isNative && { isNative }),
      };
    },
  };
}

/** Gives the `Software` of a release on the server, whichever tool built it, and the version that stands for it. */
export function identifyRelease(artifacts: [ServerArtifact, ...ServerArtifact[]]): {
  software: Software;
  version: string;
} {
  const application = findApplication(artifacts[0]);
  if (!application) return { software: foreignSoftware(artifacts), version: artifacts[0].name };
  return { software: applicationSoftware(application.name, application.prefix), version: application.version };
}

/** Says which application and version an artifact installs, if deltaship built it. Only ours provide `.images`. */
export function findApplication({
  name,
  provides,
}: ServerArtifact): { name: string; prefix: string; version: string } | undefined {
  const prefix = Object.keys(provides)
    .find((key) => key.endsWith('.images'))
    ?.slice(0, -'.images'.length);
  const version = prefix && provides[`${prefix}.version`];
  if (!version) return undefined;
  const end = name.indexOf(`-${version}`);
  return { name: end > 0 ? name.slice(0, end) : name, prefix, version };
}

/** Another tool's provides follow no rule of ours, so each of its releases is known by its artifact's name. */
function foreignSoftware(artifacts: [ServerArtifact, ...ServerArtifact[]]): Software {
  const [{ name }] = artifacts;
  const keys = [...new Set(artifacts.flatMap(({ provides }) => Object.keys(provides)))];
  return {
    attributes: keys,
    readInstalled(artifactName, attribute) {
      const agrees = ({ provides }: ServerArtifact): boolean =>
        Object.entries(provides).every(([key, value]) => (attribute(key) ?? value) === value);
      // Once another artifact has taken the name, only the provides can show that the release is still there.
      const isReported = ({ provides }: ServerArtifact): boolean =>
        Object.keys(provides).some((key) => key.endsWith('.version')) &&
        Object.entries(provides).every(([key, value]) => attribute(key) === value);
      return artifacts.some(artifactName === name ? agrees : isReported) ? { version: name } : {};
    },
    describe(artifact) {
      const isRelated =
        artifact.name === name || keys.some((key) => key.endsWith('.version') && key in artifact.provides);
      return isRelated ? { ...describeFile(artifact), installs: { version: artifact.name } } : undefined;
    },
  };
}

/** Describes what a rollout needs to know of any artifact, whatever it installs. */
export function describeFile({ name, deviceTypes, type, bytes = 0 }: ArtifactFacts): Omit<ReleaseArtifact, 'installs'> {
  // The client installs a root file system by itself, and an artifact with no type needs no module.
  return { name, deviceTypes, bytes, module: type === 'rootfs-image' ? undefined : (type ?? undefined) };
}

/** Reads the version in `NAME-VERSION` or `NAME-VERSION-from-BASE`. The name of another application gives none. */
function parseArtifactName(artifactName: string, application: string): string | undefined {
  if (!artifactName.startsWith(`${application}-`)) return undefined;
  const rest = dropDeltaSuffix(artifactName).slice(application.length + 1);
  const isVersion = (text: string): boolean => (parseDevelopmentVersion(text) ?? parseVersion(text))?.text === text;
  // A pre-release may have "-from-" in it too.
  for (const { index } of rest.matchAll(/-from-/g)) {
    if (isVersion(rest.slice(0, index)) && isVersion(rest.slice(index + '-from-'.length))) return rest.slice(0, index);
  }
  return isVersion(rest) ? rest : undefined;
}
