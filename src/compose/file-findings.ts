import { DeltashipError } from '../core/errors.ts';
import { listSome } from '../core/wording.ts';
import { collect } from '../io/content.ts';
import type { CollectedFiles } from './collect-files.ts';
import { type Findings, nameServices } from './findings.ts';
import type { FileReference } from './references.ts';
import { isWithin } from './tree-paths.ts';
import { errorAt } from './value.ts';

const LFS_POINTER = /^version https:\/\/[\w./-]+\/spec\/v1\r?\n(ext-.*\r?\n)*oid sha256:[0-9a-f]{64}\r?\nsize \d+\s*$/;
/** The least and the most bytes of a pointer, by the specification of Git LFS. */
const [MIN_POINTER_BYTES, MAX_POINTER_BYTES] = [120, 1024];

/** Finds the files that would ship as something other than what they stand for, or be left out of their folder. */
export async function checkFiles(files: CollectedFiles, findings: Findings): Promise<void> {
  const { project, shipment, references } = files;
  const findUsers = (path: string): FileReference[] =>
    references.filter((each) => !each.inactive && each.unset.length === 0 && isWithin(path, each.path));
  const nameFile = (path: string): string => `${path}${nameServices(findUsers(path))}`;
  function refuse(user: FileReference | undefined, problem: string, hint: string): void {
    const code = 'COMPOSE_PATH_REFUSED';
    findings.refuse(user ? errorAt(user.value, code, problem, hint) : new DeltashipError(code, `${problem}.`, hint));
  }

  const pointers = await findLfsPointers(files);
  if (pointers[0] !== undefined) {
    const problem = `Git LFS has left only a pointer in place of ${listSome(pointers.map(nameFile))}`;
    refuse(findUsers(pointers[0])[0], problem, 'Run "git lfs pull". In a workflow, check out with "lfs: true".');
  }
  const shipped = new Set(shipment.origins.values());
  for (const path of (await project.tree.listAbsentSubmodules?.()) ?? []) {
    const inside = references.filter((each) => !each.inactive && isWithin(each.path, path));
    if (!shipped.has(path) && inside.length === 0) continue;
    const users = [...inside, ...findUsers(path)];
    const hint =
      'Run "git submodule update --init --recursive". In a workflow, check out with "submodules: recursive".';
    refuse(users[0], `the submodule ${path}${nameServices(users)} is not checked out`, hint);
  }

  for (const path of (await project.tree.keepCommitted?.([...shipment.artifacts])) ?? []) {
    const message = `${nameFile(path)} is left out, as Mender artifacts never ship.`;
    findings.warn('ARTIFACT_LEFT_OUT', findUsers(path)[0]?.value, message, 'To ship it, give it another extension.');
  }
  for (const path of [...shipment.ignored].sort()) {
    const message = `${nameFile(path)} is ignored by git, so it is left out.`;
    findings.warn('FILE_IGNORED', findUsers(path)[0]?.value, message, `To ship it, add --include ${path}.`);
  }
  for (const [path, status] of shipment.brokenLinks) {
    const message = `The symlink ${nameFile(path)} leads ${status === 'missing' ? 'nowhere' : 'to something that never ships'}, and is left out.`;
    findings.warn('SYMLINK_LEFT_OUT', findUsers(path)[0]?.value, message, 'Mend it, or remove it.');
  }
}

async function findLfsPointers({ shipment }: CollectedFiles): Promise<string[]> {
  const pointers: string[] = [];
  for (const entry of shipment.entries()) {
    if (!('content' in entry) || entry.content.size < MIN_POINTER_BYTES || entry.content.size > MAX_POINTER_BYTES)
      continue;
    const text = (await collect(entry.content.read(), MAX_POINTER_BYTES, entry.name)).toString();
    if (LFS_POINTER.test(text)) pointers.push(shipment.origins.get(entry.name) ?? entry.name);
  }
  return pointers;
}
