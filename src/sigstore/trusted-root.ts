import { createPublicKey, type KeyObject } from 'node:crypto';
import { TrustedRoot } from '@sigstore/protobuf-specs';
import { type TrustMaterial, toTrustMaterial } from '@sigstore/verify';
import * as z from 'zod/mini';
import type { Context } from '../core/context.ts';
import { DeltashipError, errorMessage } from '../core/errors.ts';
import { parseJson, validate } from '../core/validate.ts';
import { readText } from '../io/text.ts';
import { fetchTufTarget, type TufSource } from './tuf.ts';

/** The place that Sigstore's trusted root comes from: a file, or a TUF mirror. */
export interface TrustSource extends TufSource {
  /** A trusted root or a client trust config, with which no network is needed. Default: the root that TUF gives. */
  trustedRoot?: string;
  /** The file of a public key. With one, bundles must be signed by it, and not under a certificate. */
  bundleKey?: string;
}

/** The authorities, logs and key that bundles are checked against. */
export interface Trust {
  material: TrustMaterial;
  source: TrustSource;
}

const fileSchema = z.looseObject({ trustedRoot: z.optional(z.unknown()) });
// The library would trust a key with no start from the beginning of time, which the specification forbids.
const logSchema = z.looseObject({ publicKey: z.looseObject({ validFor: z.looseObject({ start: z.string() }) }) });
const rootSchema = z.looseObject({
  certificateAuthorities: z.array(z.unknown()),
  tlogs: z.optional(z.array(logSchema)),
  ctlogs: z.optional(z.array(logSchema)),
});

/** Loads what to trust, from the given file or else through TUF. */
export async function loadTrust(source: TrustSource, context: Context): Promise<Trust> {
  const { trustedRoot: path, bundleKey } = source;
  const publicKey = bundleKey === undefined ? undefined : await readBundleKey(bundleKey);
  const hint = 'Give the trusted_root.json of the Sigstore instance.';
  const refuse = (problem: string): Error =>
    new DeltashipError('USAGE', `${path || "TUF's file"} is not a Sigstore trusted root: ${problem}.`, hint);
  const text = await (path ? readText(path) : fetchTufTarget('trusted_root.json', source, context));
  const file = parseJson(text, fileSchema, refuse);
  const root = validate(file.trustedRoot ?? file, rootSchema, refuse);
  try {
    const findKey = publicKey && (() => ({ publicKey, validFor: () => true }));
    return { material: toTrustMaterial(TrustedRoot.fromJSON(root), findKey), source };
  } catch (error) {
    throw refuse(errorMessage(error));
  }
}

async function readBundleKey(path: string): Promise<KeyObject> {
  const text = await readText(path);
  try {
    return createPublicKey(text);
  } catch {
    throw new DeltashipError(
      'KEY_INVALID',
      `${path} is not a public key.`,
      'Give one in PEM form, such as cosign.pub.',
    );
  }
}
