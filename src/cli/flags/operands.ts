import type { Operand } from '../command.ts';

export const artifactOperands: Operand[] = [
  { key: 'files', name: 'ARTIFACT', input: 'files', description: 'An artifact, or a folder of them.', many: true },
];

export const deploymentOperands: Operand[] = [
  { key: 'ids', name: 'ID', description: "A deployment's id.", many: true },
];

export const composeFileOperands: Operand[] = [
  { key: 'composeFile', name: 'COMPOSE_FILE', input: 'manifest-file', description: "The application's Compose file." },
];
