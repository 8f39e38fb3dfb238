import { mkdir, rename, rm } from 'node:fs/promises';
import { dirname } from 'node:path';
import { removeSidecars } from '../api/sign.ts';
import type { Context } from '../core/context.ts';
import { partialPath, writeChunks } from '../io/files.ts';
import { formatBytes, plural } from '../io/text.ts';
import type { LocalArtifact } from '../mender/upload.ts';
import type { BuiltArtifact } from './build-artifacts.ts';
import type { Job } from './job.ts';
import { artifactName, artifactPath } from './names.ts';
import type { BuildPlan } from './plan-build.ts';
import type { ArtifactResult, PlannedArtifact } from './result.ts';

export interface WrittenArtifact extends BuiltArtifact {
  path: string;
  sha256: string;
}

/** No file appears until all are whole. `earlier` is how many the job has written before. */
export async function writeArtifacts(
  job: Job,
  built: BuiltArtifact[],
  { log, signal }: Context,
  earlier = 0,
): Promise<WrittenArtifact[]> {
  const files = built.map((artifact, position) => {
    const path = artifactPath(
      job,
      { version: artifact.record.version, base: artifact.base?.version },
      earlier + position,
    );
    return { artifact, path, partial: partialPath(path) };
  });
  const written: WrittenArtifact[] = [];
  try {
    for (const { artifact, path, partial } of files) {
      await mkdir(dirname(path), { recursive: true });
      written.push({ ...artifact, path, sha256: (await writeChunks(partial, artifact.content.read(), signal)).sha256 });
    }
    for (const { path, partial } of files) {
      await removeSidecars(path);
      await rename(partial, path);
    }
  } finally {
    await Promise.allSettled(files.map(({ partial }) => rm(partial, { force: true })));
  }
  for (const { path, content } of written) log.info(`Wrote ${path} (${formatBytes(content.size)}).`);
  return written;
}

export function describeArtifact({ header, base, path, content, sha256 }: WrittenArtifact): ArtifactResult {
  return {
    kind: base ? 'delta' : 'full',
    name: header.name,
    base: base?.version ?? null,
    path,
    bytes: content.size,
    sha256,
  };
}

export function asUpload({ header, payload, record, path, content }: WrittenArtifact): LocalArtifact {
  return {
    ...header,
    path,
    bytes: content.size,
    files: payload.files.map(({ name, content: { sha256 } }) => ({ name, sha256 })),
    signed: payload.key !== undefined,
    description: `${record.name} ${record.version} for ${record.platform}, ${record.base ? `from ${record.base.version}` : 'full'}`,
  };
}

/** Logs what a dry run would have written. */
export function describePlan(job: Job, version: string, plan: BuildPlan, { log }: Context): PlannedArtifact[] {
  const steps = [...plan.deltas, ...(plan.full ? [{ ...plan.full, base: undefined }] : [])];
  return steps.map(({ base, devices }, position) => {
    const name = artifactName(job, version, base?.version);
    const path = artifactPath(job, { version, base: base?.version }, position);
    const further = [
      job.client && 'upload it',
      devices.length > 0 && `deploy it to ${plural(devices.length, 'device')}`,
    ];
    log.info(`Would ${[`write ${name} to ${path}`, ...further.filter(Boolean)].join(', ')}.`);
    return { kind: base ? 'delta' : 'full', name, base: base?.version ?? null, path, devices: devices.length };
  });
}
