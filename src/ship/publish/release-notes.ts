import { formatBytes } from '../../core/wording.ts';
import { parseReference } from '../../image/reference.ts';
import type { ReleaseRecord } from '../../payload/record.ts';

interface NotesRequest {
  artifacts: { asset: string; size: number; record: ReleaseRecord }[];
  previous: { version: string; records: ReleaseRecord[] } | undefined;
  /** Each a short id and a subject, newest first. */
  commits: string[];
}

/** Keeps the notes within the 125,000 characters that GitHub takes. */
const MAX_COMMITS = 200;

/** Puts text in a code span, where it makes no link, mention or markup. */
function code(text: string): string {
  return `\`${text
    .replace(/[`\p{Cc}]/gu, "'")
    .replaceAll('|', '¦')
    .slice(0, 300)}\``;
}

/** Writes the Markdown notes of a GitHub Release: its commits, the images that changed, and its artifacts. */
export function writeReleaseNotes({ artifacts, previous, commits }: NotesRequest): string {
  const since = previous ? ` since ${previous.version}` : '';
  const rows = artifacts.map(
    ({ asset, size, record }) =>
      `| ${code(asset)} | ${record.base ? `Devices on ${code(record.base.version)}` : 'Any device'} | ${formatBytes(size)} |`,
  );
  const records = new Map(artifacts.map(({ record }) => [`${record.name} ${record.platform}`, record]));
  const images = [...records.values()].flatMap((record) => {
    const old = previous?.records.find(({ name, platform }) => name === record.name && platform === record.platform);
    return listImageChanges(record, old).map((change) => `- ${record.platform}: ${change}`);
  });
  const more = commits.length > MAX_COMMITS ? [`- and ${commits.length - MAX_COMMITS} more`] : [];
  const sections = [
    [
      `## Commits${since}`,
      [...commits.slice(0, MAX_COMMITS).map((line) => `- ${line.replace(/(?<= ).*/s, code)}`), ...more],
    ],
    [previous?.records.length ? `## Images changed${since}` : '## Images', images],
    ['## Artifacts', ['| File | For | Size |', '| --- | --- | --- |', ...rows]],
  ] as const;
  return sections
    .filter(([, lines]) => lines.length > 0)
    .map(([title, lines]) => `${title}\n\n${lines.join('\n')}\n`)
    .join('\n');
}

function listImageChanges(record: ReleaseRecord, old: ReleaseRecord | undefined): string[] {
  const repositoryName = ({ tag }: { tag: string }): string => parseReference(tag).name;
  const changed = record.images.filter(
    (image) =>
      !old?.images.some((other) => other.config === image.config && repositoryName(other) === repositoryName(image)),
  );
  const removed =
    old?.images.filter((image) => !record.images.some((other) => repositoryName(other) === repositoryName(image))) ??
    [];
  return [
    ...changed.map(({ tag }) => code(tag)),
    ...removed.map((image) => `${code(repositoryName(image))} is removed`),
  ];
}
