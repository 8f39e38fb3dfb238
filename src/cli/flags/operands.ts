import type { Operand } from '../command.ts';

/** The operands of a command that takes artifact files. */
export const artifactOperands: Operand[] = [
  { key: 'files', name: 'ARTIFACT', input: 'files', description: 'An artifact, or a folder of them.', many: true },
];

/** The operands of a command that takes deployments. */
export const deploymentOperands: Operand[] = [
  {
    key: 'ids',
    name: 'ID',
    description: "A deployment's id or the start of it, or the name of a release.",
    many: true,
  },
];

/** The operands of a command that builds an application. */
export const composeFileOperands: Operand[] = [
  { key: 'composeFile', name: 'COMPOSE_FILE', input: 'manifest-file', description: "The application's Compose file." },
];
