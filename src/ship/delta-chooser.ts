import { DeltashipError } from '../core/errors.ts';
import type { Logger } from '../core/logger.ts';
import { parseChoice } from '../core/validate.ts';
import type { TarEntry } from '../io/tar-writer.ts';
import type { Base } from '../payload/base.ts';
import { type Abilities, FILE_DELTA_SUFFIX, NATIVE_SUFFIX, VCDIFF_SUFFIX } from '../payload/delta-kinds.ts';
import { isWorthFileDelta } from '../payload/file-delta.ts';
import type { UpdateModule } from '../payload/update-module.ts';
import { isSourceFailure } from './base/errors.ts';

/** The values of `--codec`. `auto` is `native` for the devices that are known to read it, and `vcdiff` for the rest. */
export type CodecChoice = 'vcdiff' | 'native' | 'auto';

/** Which devices get a kind of delta: `all`, `none`, or those that are `known` to read it. */
type Audience = 'all' | 'known' | 'none';

/** Who gets a file delta, and who gets native patches. */
export interface DeltaPolicy {
  fileDeltas: Audience;
  native: Audience;
  /** The server picks the artifact, and it knows nothing of modules. So a base can have only one delta. */
  sameName: boolean;
}

const CODEC_CHOICES = ['vcdiff', 'native', 'auto'] as const satisfies CodecChoice[];

/** Checks `--file-delta` and `--codec`. */
export function parseDeltaPolicy(
  { fileDelta, codec, sameName = false }: { fileDelta?: boolean; codec?: CodecChoice; sameName?: boolean },
  module: UpdateModule,
): DeltaPolicy {
  function chooseAudience(isWanted: boolean | undefined, isRead: boolean | undefined, flag: string): Audience {
    if (isWanted && !isRead) {
      const message = `The ${module.name} module cannot honour ${flag}.`;
      throw new DeltashipError('USAGE', message, 'Ship with --module deltaship, or leave the flag out.');
    }
    if (isWanted !== undefined) return isWanted ? 'all' : 'none';
    return isRead && !sameName ? 'known' : 'none';
  }
  const choice = parseChoice(codec ?? 'auto', CODEC_CHOICES, '--codec');
  return {
    fileDeltas: chooseAudience(fileDelta, module.readsFileDeltas, '--file-delta'),
    native: chooseAudience(choice === 'auto' ? undefined : choice === 'native', module.readsNative, '--codec native'),
    sameName,
  };
}

/** Decides which kind of delta some devices get. Devices that share a delta are given the same `Base` object. */
export class DeltaChooser {
  readonly #policy: DeltaPolicy;
  readonly #log: Logger;
  readonly #withFiles = new Map<Base, Promise<Base>>();
  readonly #native = new Map<Base, Base>();
  readonly #vcdiff = new Map<Base, Base>();

  /** `files` are the project's files in the new release. */
  constructor(policy: DeltaPolicy, files: TarEntry[], log: Logger) {
    this.#policy = isWorthFileDelta(files) ? policy : { ...policy, fileDeltas: 'none' };
    this.#log = log;
  }

  /** Gives the base as it is to be built on for some devices. `others` are all the devices that run the same version. */
  async choose(base: Base, devices: Abilities = {}, others: Abilities[] = []): Promise<Base> {
    const { fileDeltas, native, sameName } = this.#policy;
    // A native delta under the usual name must be all that devices with unknown codecs need to read.
    const isKnown = devices.readsFileDeltas && (native !== 'all' || devices.readsNative !== undefined);
    const takesFiles = fileDeltas === 'all' || (fileDeltas === 'known' && isKnown);
    const plain = takesFiles ? await obtain(this.#withFiles, base, () => this.#addFiles(base)) : base;
    if (native === 'none' || (native === 'known' && !devices.readsNative)) return plain;
    if (sameName) return obtain(this.#native, plain, () => this.#chooseForAll(plain, others));
    if (devices.readsNative === false)
      return plain.nameSuffix ? plain : obtain(this.#vcdiff, plain, () => ({ ...plain, nameSuffix: VCDIFF_SUFFIX }));
    const nameSuffix = native === 'known' || plain.nameSuffix ? NATIVE_SUFFIX : undefined;
    return obtain(this.#native, plain, () => ({ ...plain, nameSuffix, native: { otherwise: plain } }));
  }

  #chooseForAll(plain: Base, devices: Abilities[]): Base {
    if (devices.every(({ readsNative }) => readsNative !== false)) return { ...plain, native: { otherwise: plain } };
    this.#log.warn(
      `The delta from ${plain.version} is VCDIFF, as not all devices read native, and --same-name allows only one.`,
    );
    return plain;
  }

  async #addFiles(base: Base): Promise<Base> {
    const withoutFiles = (cause: string): Base => {
      this.#log.warn(`The delta from ${base.version} carries all of the project's files. ${cause}`);
      return base;
    };
    if (!base.fetchFiles) return withoutFiles('That release has no record, so its own are not known.');
    try {
      const nameSuffix = this.#policy.fileDeltas === 'known' ? FILE_DELTA_SUFFIX : undefined;
      return { ...base, files: await base.fetchFiles(), nameSuffix };
    } catch (error) {
      if (!isSourceFailure(error)) throw error;
      return withoutFiles(error.message);
    }
  }
}

function obtain<T>(made: Map<Base, T>, base: Base, make: () => T): T {
  const value = made.get(base) ?? make();
  made.set(base, value);
  return value;
}
