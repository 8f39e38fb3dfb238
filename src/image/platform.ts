import { DeltashipError } from '../core/errors.ts';

/** In the spelling of the OCI image specification. The baseline variants of amd64 and arm64 are left out. */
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

export function formatPlatform({ os, architecture, variant }: Platform): string {
  return `${os}/${architecture}${variant ? `/${variant}` : ''}`;
}

export function normalizePlatform(raw: { os: string; architecture: string; variant?: string | null }): Platform {
  const spelt = raw.architecture.toLowerCase();
  const known = ALIASES.get(spelt) ?? spelt.replace(/^arm(?:32)?(v[5-8])(?:l|hl|tel)?$/, 'arm/$1');
  const [architecture = '', implied] = known.split('/');
  const variant = (raw.variant || implied)?.toLowerCase().replace(/^v?(\d+)(\.0)?(?=$|\.)/, 'v$1');
  const isNamed = variant && variant !== BASELINES.get(architecture);
  return { os: raw.os.toLowerCase(), architecture, ...(isNamed && { variant }) };
}

/** On a command line and in an index, a bare `arm` is v7. In a configuration it only means that the builder did not say. */
export function withDefaultVariant(platform: Platform): Platform {
  return platform.architecture === 'arm' && !platform.variant ? { ...platform, variant: 'v7' } : platform;
}

/** Whether a device of platform `target` runs an image built for `offered`. */
export function runsOn(offered: Platform, target: Platform): boolean {
  if (offered.os !== target.os || offered.architecture !== target.architecture) return false;
  return !offered.variant || offered.variant === target.variant || levelOf(offered) <= levelOf(target);
}

/** The offers with the newest variant that `target` runs, in their own order. `what` names the image in the error. */
export function selectPlatform<T extends { platform: Platform }>(
  offers: readonly T[],
  target: Platform,
  what: string,
): [T, ...T[]] {
  const rank = ({ platform }: T): number => (platform.variant === target.variant ? Infinity : levelOf(platform));
  const usable = offers.filter(({ platform }) => runsOn(platform, target));
  const best = Math.max(...usable.map(rank));
  const [first, ...others] = usable.filter((offer) => rank(offer) === best);
  if (first) return [first, ...others];
  const platforms = offers.map(({ platform }) => platform);
  throw platformMismatch(what, platforms, target);
}

export function platformMismatch(what: string, offered: readonly Platform[], target: Platform): DeltashipError {
  const wanted = formatPlatform(target);
  const list = [...new Set(offered.map(formatPlatform))].sort().join(', ');
  const message = `${what} has no image for ${wanted}. It has ${list || 'no platform at all'}.`;
  const hint = `Build or pull the image for ${wanted}, or give the devices' platform with --platform.`;
  return new DeltashipError('PLATFORM_MISMATCH', message, hint);
}

/** Orders variants such as v7 and v8.2. One that has no number compares with nothing. */
function levelOf({ architecture, variant = BASELINES.get(architecture) ?? 'v0' }: Platform): number {
  const [, major, minor = 0] = /^v(\d+)(?:\.(\d+))?$/.exec(variant) ?? [];
  return Number(major) * 100 + Number(minor);
}

function hasStrayVariant({ architecture, variant }: Platform): boolean {
  if (variant === undefined) return false;
  if (architecture === 'arm') return !/^v[5-8]$/.test(variant);
  if (architecture === 'arm64') return !/^v[89](\.\d)?$/.test(variant);
  return architecture === 'amd64' && !/^v[2-4]$/.test(variant);
}
