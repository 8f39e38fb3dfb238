import { parseReference } from '../../image/reference.ts';
import { formatBytes } from '../../io/text.ts';
import type { ReleaseRecord } from '../../payload/record.ts';

interface Notes {
  artifacts: { asset: string; size: number; record: ReleaseRecord }[];
  previous: { version: string; records: ReleaseRecord[] } | undefined;
  /** Each a short id and a subject, newest first. */
  commits: string[];
}

/** GitHub takes 125,000 characters. */
const MAX_COMMITS = 200;

/** In a code span, text makes no link, mention or markup. */
function code(text: string): string {
  return `\`${text
    .replace(/[`\p{Cc}]/gu, "'")
    .replaceAll('|', '¦')
    .slice(0, 300)}\``;
}

export function releaseNotes({ artifacts, previous, commits }: Notes): string {
  const since = previous ? ` since ${previous.version}` : '';
  const rows = artifacts.map(
    ({ asset, size, record }) =>
      `| ${code(asset)} | ${record.base ? `Devices on ${code(record.base.version)}` : 'Any device'} | ${formatBytes(size)} |`,
  );
  const records = new Map(artifacts.map(({ record }) => [`${record.name} ${record.platform}`, record]));
  const images = [...records.values()].flatMap((record) => {
    const old = previous?.records.find(({ name, platform }) => name === record.name && platform === record.platform);
    return changesOf(record, old).map((change) => `- ${record.platform}: ${change}`);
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

function changesOf(record: ReleaseRecord, old: ReleaseRecord | undefined): string[] {
  const nameOf = ({ tag }: { tag: string }): string => parseReference(tag).name;
  const changed = record.images.filter(
    (image) => !old?.images.some((other) => other.config === image.config && nameOf(other) === nameOf(image)),
  );
  const removed = old?.images.filter((image) => !record.images.some((other) => nameOf(other) === nameOf(image))) ?? [];
  return [...changed.map(({ tag }) => code(tag)), ...removed.map((image) => `${code(nameOf(image))} is removed`)];
}
