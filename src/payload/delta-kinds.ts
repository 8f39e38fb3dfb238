import * as z from 'zod/mini';
import type { Codec } from '../delta/codec.ts';

// Later versions of our module read smaller deltas, so one base may have several. Their names tell them apart.

/** What a device reports that its module reads. Whatever is absent is unknown. */
export interface Abilities {
  readsFileDeltas?: boolean;
  /** False if it reports its codecs, and `native` is not among them. */
  readsNative?: boolean;
}

/** The payload format of a file delta. The first version of our module does not read it. */
export const FILE_DELTA_FORMAT = 3;
/** That of a file delta whose files have native patches, which the second version would take for VCDIFF. */
export const NATIVE_FILES_FORMAT = 4;

/** Ends the name of a file delta that is only for devices which report that they read one: version 2 of the module. */
export const FILE_DELTA_SUFFIX = '_m2';
/** Ends the name of a native delta that is only for devices which report that they read one: version 3. */
export const NATIVE_SUFFIX = '_m3';
/** Ends the name of a VCDIFF delta where `--codec native` has given the usual name to the native one. */
export const VCDIFF_SUFFIX = '_vcdiff';

const codecsSchema = z.object({
  layers: z.array(z.object({ codec: z.string() })),
  files: z.optional(z.object({ patches: z.number(), codec: z.optional(z.string()) })),
});

/** Gives an artifact's name without any of those suffixes. */
export function dropDeltaSuffix(name: string): string {
  const suffix = [FILE_DELTA_SUFFIX, NATIVE_SUFFIX, VCDIFF_SUFFIX].find((each) => name.endsWith(each));
  return suffix ? name.slice(0, -suffix.length) : name;
}

/** Says whether a delta may be sent to a device with these abilities. */
export function mayRead(device: Abilities, delta: { name: string; isNative?: boolean }): boolean {
  if (delta.name.endsWith(NATIVE_SUFFIX)) return device.readsNative === true;
  if (delta.name.endsWith(FILE_DELTA_SUFFIX)) return device.readsFileDeltas === true;
  return !delta.isNative || device.readsNative !== false;
}

/** Reads the codec of an artifact's patches from its meta-data. Only our module's says it, and only if it has a patch. */
export function readCodec(metaData: Record<string, unknown> | undefined): Codec | undefined {
  const { layers = [], files } = codecsSchema.safeParse(parseUpdate(metaData)).data ?? {};
  const used = [...layers.map(({ codec }) => codec), files?.patches && (files.codec ?? 'vcdiff')];
  return (['native', 'vcdiff'] as const).find((codec) => used.includes(codec));
}

/** Another tool may use the same key for something else. */
function parseUpdate(metaData: Record<string, unknown> | undefined): unknown {
  try {
    return typeof metaData?.update === 'string' ? JSON.parse(metaData.update) : undefined;
  } catch {
    return undefined;
  }
}
