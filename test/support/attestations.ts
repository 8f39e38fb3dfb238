const BUILD_TYPE = 'https://actions.github.io/buildtypes/workflow/v1';

/**
 * Answers `repos/create-attestation` for the GitHub double, and adds the bundle to `stored`. Beyond the REST description,
 * GitHub is known to refuse SLSA provenance of another build type, or from another repository.
 */
export function createAttestation(stored, repository, { bundle } = {}) {
  const refuse = (message) => ({ status: 422, json: { message: `Invalid Argument - ${message}` } });
  if (!bundle?.mediaType || !bundle.verificationMaterial || !bundle.dsseEnvelope) return refuse('invalid bundle');
  const { buildDefinition } = JSON.parse(Buffer.from(bundle.dsseEnvelope.payload, 'base64')).predicate;
  if (buildDefinition.buildType !== BUILD_TYPE) return refuse(`unsupported build type: ${buildDefinition.buildType}`);
  if (!buildDefinition.externalParameters.workflow.repository.endsWith(`/${repository}`))
    return refuse('values do not match');
  return { status: 201, json: { id: stored.push(bundle) } };
}
