import * as z from 'zod/mini';
import { type ErrorFactory, parseJson } from '../core/validate.ts';
import type { CertifiedIdentity } from './certificate.ts';
import { parseWorkflowUrl } from './workflow-name.ts';

/** The payload type of a DSSE envelope that holds an in-toto statement. */
export const STATEMENT_MEDIA_TYPE = 'application/vnd.in-toto+json';

const STATEMENT_TYPE = 'https://in-toto.io/Statement/v1';
const PREDICATE_TYPE = 'https://slsa.dev/provenance/v1';
/** GitHub stores provenance of no other build type, and only in the shape that this one prescribes. */
const GITHUB_BUILD_TYPE = 'https://actions.github.io/buildtypes/workflow/v1';
const OTHER_BUILD_TYPE = 'urn:deltaship:build:v1';

/** A file, commit or image, as in-toto describes one. */
export interface ResourceDescriptor {
  name?: string;
  uri?: string;
  /** Digests in hex, by algorithm, such as `sha256` or `gitCommit`. */
  digest?: Record<string, string>;
  annotations?: Record<string, unknown>;
}

/** What a build made, and from what. */
export interface BuildFacts {
  subjects: ResourceDescriptor[];
  dependencies: ResourceDescriptor[];
}

/** What a provenance statement says. */
export interface Provenance extends BuildFacts {
  builder: string;
}

const descriptorsSchema = z.array(
  z.object({
    name: z.optional(z.string()),
    uri: z.optional(z.string()),
    digest: z.optional(z.record(z.string(), z.string())),
    annotations: z.optional(z.record(z.string(), z.unknown())),
  }),
);
const statementSchema = z.object({
  _type: z.literal(STATEMENT_TYPE),
  subject: descriptorsSchema,
  predicateType: z.literal(PREDICATE_TYPE),
  predicate: z.optional(z.unknown()),
});
const predicateSchema = z.object({
  buildDefinition: z.object({ resolvedDependencies: z.optional(descriptorsSchema) }),
  runDetails: z.object({ builder: z.object({ id: z.string() }) }),
});

/** Creates the SLSA v1 provenance statement of a build. All that it says of the job comes from the certificate. */
export function createStatement({ subjects, dependencies }: BuildFacts, identity: CertifiedIdentity): object {
  const source = describeSource(identity);
  return {
    _type: STATEMENT_TYPE,
    subject: subjects,
    predicateType: PREDICATE_TYPE,
    predicate: {
      buildDefinition: {
        ...describeWorkflow(identity),
        resolvedDependencies: [...(source ? [source] : []), ...dependencies],
      },
      runDetails: { builder: { id: toBuilderId(identity) }, metadata: { invocationId: identity.run } },
    },
  };
}

/** Parses a SLSA v1 provenance statement, and gives the files that it is about. */
export function parseSubjects(statement: Uint8Array, refuse: ErrorFactory): ResourceDescriptor[] {
  return parseJson(statement, statementSchema, refuse).subject;
}

/** Parses a SLSA v1 provenance statement, and checks that it names the builder and the source that were certified. */
export function parseProvenance(
  statement: Uint8Array,
  identity: CertifiedIdentity | undefined,
  refuse: ErrorFactory,
): Provenance {
  const { subject, predicate } = parseJson(
    statement,
    z.extend(statementSchema, { predicate: predicateSchema }),
    refuse,
  );
  const builder = predicate.runDetails.builder.id;
  const dependencies = predicate.buildDefinition.resolvedDependencies ?? [];
  if (identity && builder !== toBuilderId(identity)) {
    throw refuse(`it names the builder ${builder}, but was signed by ${identity.subject}`);
  }
  const source = identity && describeSource(identity);
  if (source && !dependencies.some(({ uri, digest }) => uri === source.uri && digest?.gitCommit === identity.commit)) {
    throw refuse(`it does not name the source that it was signed for, ${source.uri} at ${identity.commit}`);
  }
  return { subjects: subject, dependencies, builder };
}

function describeSource({ repository, ref, commit }: CertifiedIdentity): ResourceDescriptor | undefined {
  if (!repository || !commit) return undefined;
  return { uri: `git+${repository}${ref ? `@${ref}` : ''}`, digest: { gitCommit: commit } };
}

function describeWorkflow(identity: CertifiedIdentity): object {
  const url = identity.entryWorkflow ?? identity.subject;
  const workflow = parseWorkflowUrl(url);
  if (!workflow) return { buildType: OTHER_BUILD_TYPE, externalParameters: { workflow: identity.entryWorkflow } };
  const { server, repository, file: path, ref } = workflow;
  const github = {
    event_name: identity.trigger,
    repository_id: identity.repositoryId,
    repository_owner_id: identity.ownerId,
    runner_environment: identity.runner,
  };
  return {
    buildType: GITHUB_BUILD_TYPE,
    externalParameters: { workflow: { ref, repository: `${server}/${repository}`, path } },
    internalParameters: { github },
  };
}

/** Gives the signer as a URI, which SLSA wants a builder's id to be. */
function toBuilderId({ subject = '' }: CertifiedIdentity): string {
  return URL.canParse(subject) ? subject : `mailto:${subject}`;
}
