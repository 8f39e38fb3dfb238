import { DeltashipError } from '../core/errors.ts';

/**
 * The system and processor that an image is built for, in the spelling of the OCI image specification. The baseline
 * variants of amd64 and arm64 are left out.
 */
export interface Platform {
  os: string;
  architecture: string;
  variant?: string;
}

const SYSTEMS = ['linux', 'windows', 'freebsd'];
const ARCHITECTURES = 'amd64 arm64 arm 386 riscv64 ppc64le ppc64 s390x loong64 mips mipsle mips64 mips64le'.split(' ');
const ALIASES = new Map([
  ['x86_64', 'amd64'],
  ['x86-64', 'amd64'],
  ['x64', 'amd64'],
  ['aarch64', 'arm64'],
  ['arm64v8', 'arm64'],
  ['armhf', 'arm/v7'],
  ['armel', 'arm/v6'],
  ['i386', '386'],
  ['i686', '386'],
  ['x86', '386'],
  ['ppc64el', 'ppc64le'],
  ['loongarch64', 'loong64'],
]);
const BASELINES = new Map([
  ['amd64', 'v1'],
  ['arm64', 'v8'],
]);

/** Reads `[OS/]ARCHITECTURE[/VARIANT]`, in Docker's, Debian's or `uname -m`'s spelling. */
export function parsePlatform(text: string): Platform {
  const parts = text.trim().toLowerCase().split('/');
  if (!SYSTEMS.includes(parts[0] ?? '')) parts.unshift('linux');
  const [os = '', architecture = '', variant] = parts;
  const platform = withDefaultVariant(normalizePlatform({ os, architecture, variant }));
  const isWellFormed = parts.length <= 3 && (variant === undefined || /^[a-z0-9.]+$/.test(variant));
  if (isWellFormed && ARCHITECTURES.includes(platform.architecture) && !hasStrayVariant(platform)) return platform;
  const hint = 'Write it as OS/ARCHITECTURE[/VARIANT], such as linux/amd64, linux/arm64 or linux/arm/v7.';
  throw new DeltashipError('USAGE', `${JSON.stringify(text)} is not a known platform.`, hint);
}

/** Formats a platform as `OS/ARCHITECTURE[/VARIANT]`. */
export function formatPlatform({ os, architecture, variant }: Platform): string {
  return `${os}/${architecture}${variant ? `/${variant}` : ''}`;
}

/** Respells a platform as the OCI image specification does, so that `aarch64` and `arm64/v8` both become `arm64`. */
export function normalizePlatform(raw: { os?: string; architecture?: string; variant?: string | null }): Platform {
  const spelt = raw.architecture?.toLowerCase() ?? '';
  const known = ALIASES.get(spelt) ?? spelt.replace(/^arm(?:32)?(v[5-8])(?:l|hl|tel)?$/, 'arm/$1');
  const [architecture = '', implied] = known.split('/');
  const variant = (raw.variant || implied)?.toLowerCase().replace(/^v?(\d+)(\.0)?(?=$|\.)/, 'v$1');
  const isNamed = variant && variant !== BASELINES.get(architecture);
  return { os: raw.os?.toLowerCase() ?? '', architecture, ...(isNamed && { variant }) };
}

/**
 * Turns a bare `arm` into `arm/v7`, which it means on a command line and in an index. In a configuration it only means
 * that the builder did not say.
 */
export function withDefaultVariant(platform: Platform): Platform {
  return platform.architecture === 'arm' && !platform.variant ? { ...platform, variant: 'v7' } : platform;
}

/** Fills in what a builder left blank in an image's platform, from the device's. */
export function fillBlanks(platform: Platform, device: Platform): Platform {
  return { ...platform, os: platform.os || device.os, architecture: platform.architecture || device.architecture };
}

/** Says whether an image that was built for the platform `candidate` runs on a device of the platform `device`. */
export function runsOn(candidate: Platform, device: Platform): boolean {
  if (candidate.os !== device.os || candidate.architecture !== device.architecture) return false;
  return !candidate.variant || candidate.variant === device.variant || rankVariant(candidate) <= rankVariant(device);
}

/** Says whether `candidate` is the 32-bit platform of the family of a 64-bit `device`. */
export function isNarrowerThan(candidate: Platform, device: Platform): boolean {
  const pair = `${device.architecture} ${candidate.architecture}`;
  return candidate.os === device.os && ['arm64 arm', 'amd64 386'].includes(pair);
}

/**
 * Selects the candidates with the newest variant that `device` runs, in their own order, and throws if there is none.
 * `label` names the image in the error.
 */
export function selectPlatform<T extends { platform: Platform }>(
  candidates: readonly T[],
  device: Platform,
  label: string,
): [T, ...T[]] {
  const rank = ({ platform }: T): number => (platform.variant === device.variant ? Infinity : rankVariant(platform));
  // An image with no architecture may be for any, unless it stands beside images that have one.
  const named = candidates.filter(({ platform }) => platform.architecture);
  const usable = (named.length > 0 ? named : candidates).filter(({ platform }) =>
    runsOn(fillBlanks(platform, device), device),
  );
  const best = Math.max(...usable.map(rank));
  const [first, ...others] = usable.filter((candidate) => rank(candidate) === best);
  if (first) return [first, ...others];
  const platforms = candidates.map(({ platform }) => platform);
  throw platformMismatchError(label, platforms, device);
}

/** Builds the error for an image that exists only for platforms that `device` does not run. */
export function platformMismatchError(label: string, available: readonly Platform[], device: Platform): DeltashipError {
  const wanted = formatPlatform(device);
  const blank = { os: '(none)', architecture: '(none)' };
  const list = [...new Set(available.map((platform) => formatPlatform(fillBlanks(platform, blank))))].sort().join(', ');
  const message = `${label} has no image for ${wanted}. It has ${list || 'no platform at all'}.`;
  const hint = `Build or pull the image for ${wanted}, or give the devices' platform with --platform.`;
  return new DeltashipError('PLATFORM_MISMATCH', message, hint);
}

/**
 * Gives a number that orders variants such as v7 and v8.2. One that has no number gives NaN, which compares with
 * nothing.
 */
function rankVariant({ architecture, variant = BASELINES.get(architecture) ?? 'v0' }: Platform): number {
  const [, major, minor = 0] = /^v(\d+)(?:\.(\d+))?$/.exec(variant) ?? [];
  return Number(major) * 100 + Number(minor);
}

function hasStrayVariant({ architecture, variant }: Platform): boolean {
  if (variant === undefined) return false;
  if (architecture === 'arm') return !/^v[5-8]$/.test(variant);
  if (architecture === 'arm64') return !/^v[89](\.\d)?$/.test(variant);
  return architecture === 'amd64' && !/^v[2-4]$/.test(variant);
}
