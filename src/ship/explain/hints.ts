import { formatBytes } from '../../core/wording.ts';
import type { FileCost, LayerCost } from './explanation.ts';

/** What is known about one layer's share of a delta. */
export interface LayerFindings {
  layer: LayerCost;
  isOnDevice: boolean;
  /** Every path in the layer. */
  names: string[];
  /** What its tar headers cost. */
  headerBytes: number;
  files: FileCost[];
}

/** A habit is worth a hint when it costs this share of the update, and this many bytes. */
const MIN_SHARE = 0.05;
const MIN_BYTES = 4096;

const FILE_HABITS = [
  {
    pattern: /^\/var\/(lib\/apt\/lists|cache|log)\/|^\/tmp\/|\/\.(npm|cache)\//,
    what: 'caches and logs of the build',
    advice: 'Delete them in the RUN that makes them, or use RUN --mount=type=cache.',
  },
  { pattern: /\/\.git\//, what: 'a .git folder', advice: 'Add it to .dockerignore.' },
  {
    pattern: /\.pyc$/,
    what: "Python's compiled files",
    advice: 'They hold build times: set SOURCE_DATE_EPOCH, or install with --no-compile.',
  },
  {
    pattern: /\.(gz|tgz|xz|zst|bz2|br|zip|jar|war|whl)$/,
    what: 'compressed files',
    advice: 'A small change alters all of such a file. Ship it unpacked, and the delta stays small.',
  },
];

/** Names the Dockerfile habits that the update's bytes come from, the costliest first, each with a remedy. */
export function findHints(findings: LayerFindings[], updateBytes: number): string[] {
  const files = findings.flatMap((each) => each.files);
  const habitOfFiles = (chosen: FileCost[], what: string, advice: string): Habit => {
    const [costliest] = chosen.toSorted((a, b) => b.bytes - a.bytes);
    return {
      bytes: chosen.reduce((sum, { bytes }) => sum + bytes, 0),
      what: `${what}, such as ${costliest?.path}`,
      advice,
    };
  };
  const habits: Habit[] = [
    ...FILE_HABITS.map(({ pattern, what, advice }) =>
      habitOfFiles(
        files.filter(({ path }) => pattern.test(path)),
        what,
        advice,
      ),
    ),
    habitOfFiles(
      findDeletedFiles(findings),
      'files that a later layer deletes',
      'Delete them in the RUN that makes them, or use a build stage.',
    ),
    {
      bytes: findings.reduce((sum, { headerBytes }) => sum + headerBytes, 0),
      what: 'the times and owners of files, as a layer was built again',
      advice:
        'Install dependencies before you COPY the source, and build with SOURCE_DATE_EPOCH and rewrite-timestamp=true.',
    },
    {
      bytes: findings.reduce((sum, { layer, isOnDevice }) => sum + (isOnDevice ? layer.bytes : 0), 0),
      what: 'layers that the device has, but which follow a changed one',
      advice: 'Put what changes most often last in the Dockerfile.',
    },
  ];
  return habits
    .filter(({ bytes }) => bytes >= Math.max(MIN_BYTES, MIN_SHARE * updateBytes))
    .sort((a, b) => b.bytes - a.bytes)
    .map(({ bytes, what, advice }) => `${formatBytes(bytes)} is for ${what}. ${advice}`);
}

interface Habit {
  bytes: number;
  what: string;
  advice: string;
}

function findDeletedFiles(findings: LayerFindings[]): FileCost[] {
  const deleted = new Set<string>();
  const isDeleted = (path: string): boolean =>
    path !== '' && (deleted.has(path) || isDeleted(path.slice(0, path.lastIndexOf('/'))));
  return findings.toReversed().flatMap(({ files, names }) => {
    const gone = files.filter(({ path }) => isDeleted(path));
    for (const name of names) if (name.includes('/.wh.')) deleted.add(name.replace('/.wh.', '/'));
    return gone;
  });
}
