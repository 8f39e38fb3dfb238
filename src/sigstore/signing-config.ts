import * as z from 'zod/mini';
import { DeltashipError } from '../core/errors.ts';
import { type ErrorFactory, parseJson, validate } from '../core/validate.ts';

/** The services that one signature is made with. */
export interface SigningServices {
  fulcioUrl: string;
  /** The transparency logs, each with the major version of Rekor's API that it speaks. */
  logs: { url: string; version: number }[];
  timestampUrls: string[];
}

const time = z.iso.datetime({ offset: true });
const servicesSchema = z.optional(
  z.array(
    z.object({
      url: z.string(),
      majorApiVersion: z.optional(z.int()),
      validFor: z.object({ start: time, end: z.nullish(time) }),
      operator: z.optional(z.string()),
    }),
  ),
);
const selectionSchema = z.optional(
  z.discriminatedUnion('selector', [
    z.object({ selector: z.enum(['ANY', 'ALL']) }),
    z.object({ selector: z.literal('EXACT'), count: z.int().check(z.gte(1)) }),
  ]),
);
const configSchema = z.object({
  mediaType: z.literal('application/vnd.dev.sigstore.signingconfig.v0.2+json'),
  caUrls: servicesSchema,
  rekorTlogUrls: servicesSchema,
  rekorTlogConfig: selectionSchema,
  tsaUrls: servicesSchema,
  tsaConfig: selectionSchema,
});
const fileSchema = z.looseObject({ signingConfig: z.optional(z.unknown()) });

type ListedService = NonNullable<z.infer<typeof servicesSchema>>[number];

/** Says whether a file's text is a client trust config, which holds a signing config beside the trusted root. */
export function hasSigningConfig(text: string): boolean {
  try {
    return fileSchema.parse(JSON.parse(text)).signingConfig !== undefined;
  } catch {
    return false;
  }
}

/**
 * Chooses the services to sign with now, from a signing config or a client trust config. `label` names it in errors.
 * The library's own choice takes services that have not started yet, and knows only the selector ANY.
 */
export function chooseServices(text: string, label: string): SigningServices {
  const hint = 'Give the current signing_config.v0.2.json of the Sigstore instance, and check the clock.';
  const refuse: ErrorFactory = (problem) =>
    new DeltashipError('SIGNING_FAILED', `The signing config in ${label} cannot be used: ${problem}.`, hint);
  const file = parseJson(text, fileSchema, refuse);
  const config = validate(file.signingConfig ?? file, configSchema, refuse);

  function choose(kind: string, usable: ListedService[], selection?: z.infer<typeof selectionSchema>): ListedService[] {
    const needed = selection?.selector === 'EXACT' ? selection.count : 1;
    if (usable.length < needed) throw refuse(`it has ${usable.length} ${kind} in use now, and needs ${needed}`);
    return selection?.selector === 'ALL' ? usable : usable.slice(0, needed);
  }
  const [fulcio] = choose('certificate authorities', listUsable(config.caUrls, 1)) as [ListedService];
  const logs = choose('logs', listUsable(config.rekorTlogUrls, 2), config.rekorTlogConfig);
  // An entry of Rekor v2 has no time, so nothing else would show that the certificate was valid.
  const needsTimestamp = Boolean(config.tsaUrls?.length) || logs[0]?.majorApiVersion === 2;
  const timestamps = needsTimestamp
    ? choose('timestamp authorities', listUsable(config.tsaUrls, 1), config.tsaConfig)
    : [];
  return {
    fulcioUrl: fulcio.url,
    logs: logs.map(({ url, majorApiVersion = 1 }) => ({ url, version: majorApiVersion })),
    timestampUrls: timestamps.map(({ url }) => url),
  };
}

/** Lists each operator's newest service among those that are valid now and have the highest version that we speak. */
function listUsable(services: ListedService[] | undefined, maxVersion: number): ListedService[] {
  const now = Date.now();
  const current = (services ?? []).filter(
    ({ majorApiVersion: version = 0, validFor: { start, end } }) =>
      version >= 1 && version <= maxVersion && Date.parse(start) <= now && (!end || now <= Date.parse(end)),
  );
  const highest = Math.max(...current.map(({ majorApiVersion = 0 }) => majorApiVersion));
  return current
    .filter(({ majorApiVersion }) => majorApiVersion === highest)
    .sort((a, b) => Date.parse(b.validFor.start) - Date.parse(a.validFor.start))
    .filter(({ operator }, index, all) => all.findIndex((each) => each.operator === operator) === index);
}
