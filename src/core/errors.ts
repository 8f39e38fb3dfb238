/** Every code that an error can carry, with its meaning. The manual's page of errors is generated from this. */
export const ERROR_CODES = {
  USAGE: 'A flag, input or variable is missing or has a value that cannot be used.',
  FILE_NOT_FOUND: 'A file or folder that was named does not exist.',
  FILE_SYSTEM: 'A file could not be read or written: a full disk, or missing permission.',
  ENCODING_INVALID: 'A text file is neither UTF-8 nor UTF-16.',
  LIMIT_EXCEEDED: 'An input is larger or nests deeper than the documented limit.',
  COMPRESSION_INVALID: 'Compressed data is damaged, or of a kind that is not supported.',
  PROGRAM_MISSING: 'A program, or a newer Node, is needed for what was asked.',
  NETWORK: 'A server could not be reached, or the connection kept dropping.',
  INTERRUPTED: 'The job was stopped before it finished.',
  GIT_FAILED: 'A git command failed.',
  VERSION_MISSING: 'No tag and no VERSION file gives a version.',
  VERSION_INVALID: 'A version is neither semver nor a timestamp.',
  VERSION_MISMATCH: 'The release tag and the VERSION file disagree.',
  COMPOSE_INVALID: 'The Compose file is one that Compose would refuse too.',
  COMPOSE_UNSUPPORTED: 'The Compose file uses something that cannot work on a device.',
  COMPOSE_PATH_REFUSED: 'The Compose file refers to a file that must not ship.',
  STRICT_FAILED: 'The project has a warning, and --strict was given.',
  SERVICE_UNKNOWN: 'A service that was named is not in the Compose file.',
  REFERENCE_INVALID: 'An image reference is malformed.',
  IMAGE_NOT_FOUND: 'An image is in neither the local engine nor its registry.',
  IMAGE_INVALID: 'An image archive, manifest or configuration is malformed.',
  PLATFORM_MISMATCH: 'An image does not exist for the target platform.',
  DIGEST_MISMATCH: 'Content does not match the digest that names it.',
  REGISTRY_AUTH: 'A registry refused the credentials, or they could not be read.',
  REGISTRY_FAILED: 'A registry gave an error or a reply outside the specification.',
  DAEMON_FAILED: 'The local Docker engine gave an error.',
  BUILD_FAILED: 'docker buildx could not build an image.',
  CACHE_INVALID: 'The cache holds an entry that is damaged or from a newer release.',
  BASE_UNAVAILABLE: 'The release to build a delta from, or one of its layers, cannot be had.',
  DELTA_INVALID: 'A delta does not rebuild the layer that it stands for.',
  SIZE_EXCEEDED: 'An update is larger than --max-size.',
  ARTIFACT_INVALID: 'A file is not a whole, well-formed Mender artifact.',
  ARTIFACT_CONFLICT: 'The server has an artifact of the same name with other content.',
  KEY_INVALID: 'A signing key cannot be read, or is of a kind that devices do not accept.',
  SIGNING_FAILED: 'Keyless signing was asked for and cannot work, or a Sigstore service refused.',
  VERIFY_FAILED: 'A checksum, signature, Sigstore bundle or provenance is missing, wrong, or from someone else.',
  GIT_NOT_READY: 'The checkout has changes, or is not in step with the remote.',
  TAG_EXISTS: 'The tag is taken.',
  CONFIG_INVALID: 'deltaship.yaml is missing where it is needed, or is malformed.',
  COMPONENT_UNKNOWN: 'A name matches no component, or more than one.',
  TRAIN_STATE: "A release train's state is missing or damaged, or does not allow this step.",
  AUTOVERSION_FAILED: 'A version in a document has no AUTOVERSION tag, or a tag is wrong or needs a person.',
  GITLAB_FAILED: 'GitLab refused a request.',
  GITHUB_FAILED: 'GitHub refused a request, or has no such release.',
  MENDER_AUTH: 'The Mender server refused the token.',
  MENDER_FAILED: 'The Mender server gave an error or a reply outside its specification.',
  TARGET_EMPTY: 'The deployment target has no accepted device that can take the release.',
  DEPLOYMENT_FAILED: 'At least one device did not install the release.',
  DEPLOYMENT_TIMEOUT: 'Devices had not finished when the time limit passed.',
  ROLLOUT_SUPERSEDED: 'Another release was deployed to devices of the target, so this rollout stopped.',
  ROLLBACK_IMPOSSIBLE: 'There is no release to undo, or for some devices none to go back to.',
  NOT_READY: 'doctor has found something that would make a release fail.',
  INTERNAL: 'A fault in deltaship itself.',
} as const;

/** The code of an error, which tells a program what kind of failure it was. */
export type ErrorCode = keyof typeof ERROR_CODES;

/** The one error class. `message` names the cause, and `hint` says what to do about it. */
export class DeltashipError extends Error {
  override readonly name = 'DeltashipError';
  readonly code: ErrorCode;
  readonly hint: string;

  constructor(code: ErrorCode, message: string, hint: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
    this.hint = hint;
  }
}

/** A failure after part of a job was done, such as a rollout that some devices failed. `result` says how far it got. */
export class IncompleteJobError<Result = unknown> extends DeltashipError {
  readonly result: Result;

  constructor(cause: DeltashipError, result: Result) {
    super(cause.code, cause.message, cause.hint, { cause });
    this.result = result;
  }
}

/** Says whether an error is a `DeltashipError` with one of these codes. */
export function hasCode(error: unknown, ...codes: ErrorCode[]): error is DeltashipError {
  return error instanceof DeltashipError && codes.includes(error.code);
}

/** Gives the message of whatever was thrown. */
export function errorMessage(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Gives the `ENOENT`-style code of an error from Node, if it has one. */
export function systemCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

/**
 * Turns whatever was thrown into a `DeltashipError`. Errors of the file system get their code here, once, not at each
 * call.
 */
export function asDeltashipError(error: unknown): DeltashipError {
  if (error instanceof DeltashipError) return error;
  const options = { cause: error };
  if (error instanceof Error && error.name === 'AbortError') {
    return new DeltashipError(
      'INTERRUPTED',
      'The job was stopped.',
      'Any deployment that it started stays open. It is safe to run it again.',
      options,
    );
  }
  if (error instanceof Error && 'syscall' in error) {
    const code = systemCode(error);
    if (code === 'ENOENT' && 'path' in error) {
      return new DeltashipError('FILE_NOT_FOUND', `${error.path} does not exist.`, 'Check the path.', options);
    }
    const hint =
      code === 'ENOSPC' || code === 'EDQUOT'
        ? 'Free some disk space, or point --cache-dir and --output-dir at a larger disk.'
        : 'Check the path and its permissions.';
    return new DeltashipError('FILE_SYSTEM', error.message, hint, options);
  }
  const hint = 'Run again with --log-level debug, and report the output.';
  return new DeltashipError('INTERNAL', errorMessage(error), hint, options);
}
