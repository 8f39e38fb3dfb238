// The steps of the Release workflow. Each looks before it acts, so a run that failed at any point can be run again.
// They use no package, so that none has to be installed in the job that may publish.
import { appendFileSync, readFileSync } from 'node:fs';
import { publishNotes } from './release/notes.ts';
import { publishPackage } from './release/package.ts';
import { requireVariable } from './release/programs.ts';
import { findMajorTag, moveTag, pushTag, readHead, requireFreeTag } from './release/tags.ts';

const { name, version }: { name: string; version: string } = JSON.parse(readFileSync('package.json', 'utf8'));
const tag = `v${version}`;

/** Publishes the package and then tags it, so that npm's refusal leaves nothing behind. It names the image's tags. */
function start(): void {
  const output = requireVariable('GITHUB_OUTPUT');
  requireFreeTag(tag);
  publishPackage(name, version, readHead());
  pushTag(tag);
  const imageTags = [tag, findMajorTag(version) ?? []].flat().map((each) => each.slice(1));
  appendFileSync(output, `image-tags=${imageTags.join(' ')}\n`);
}

/** Publishes the notes, and last of all moves the major tag, which is what the action's users follow. */
async function finish(): Promise<void> {
  await publishNotes(tag);
  const major = findMajorTag(version);
  if (major) moveTag(major);
}

try {
  const step = process.argv[2];
  if (step === 'start') start();
  else if (step === 'finish') await finish();
  else throw new Error('Name a step: start or finish.');
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
