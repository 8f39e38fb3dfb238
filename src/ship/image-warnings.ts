import { locate } from '../compose/findings.ts';
import { interpolateValue } from '../compose/model.ts';
import { listRunningServices, type Project } from '../compose/project.ts';
import { field, listTexts, type Value } from '../compose/value.ts';
import type { Warning } from '../core/warnings.ts';
import type { Platform } from '../image/platform.ts';
import { findImageProblems } from '../image/problems.ts';
import type { ServiceImages } from './service-images.ts';

/** Finds why a service's image would not load or start on a device. It looks only at layers that the job has loaded. */
export async function findImageWarnings(
  project: Project,
  { tags, images }: ServiceImages,
  platform: Platform,
): Promise<Warning[]> {
  const warnings: Warning[] = [];
  for (const [name, service] of listRunningServices(project)) {
    const image = images.find(({ tag }) => tag === tags.get(name));
    const [entrypoint, command] = ['entrypoint', 'command'].map((key) => splitWords(field(service, key)));
    const use = { label: `The image of ${name}`, entrypoint, command };
    const problems = image ? await findImageProblems(image, platform, use) : [];
    warnings.push(...problems.map((problem) => ({ ...problem, place: locate(field(service, 'image') ?? service) })));
  }
  return warnings;
}

/** Gives the words of a command, which Compose takes as a list or as one text with the shell's quotes. */
function splitWords(value: Value | undefined): string[] | undefined {
  if (value?.kind !== 'text') return value && listTexts(value).map(interpolateValue);
  const words = interpolateValue(value).match(/(?:"[^"]*"|'[^']*'|[^\s"'])+/g) ?? [];
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
}
