// Holds the code to docs/architecture.md: imports point down and make no cycle, and the tests' folders mirror src.
// Imports of types count too.
import { existsSync, globSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';

/** Each part may import only those after it. Those that share a line know nothing of each other. */
const LAYERS = [
  'action',
  'cli',
  'index.ts',
  'api',
  'setup',
  'ship',
  'release-tools',
  'rollout',
  'builder config version',
  'git cache',
  'payload',
  'compose',
  'image',
  'delta',
  'artifact',
  'mender github gitlab sigstore',
  'http',
  'io',
  'core',
];

const findPart = (file: string): string => file.split('/')[1] as string;
const findDepth = (file: string): number => LAYERS.findIndex((layer) => layer.split(' ').includes(findPart(file)));
const problems: string[] = [];
const graph = new Map<string, string[]>();

for (const file of globSync('src/**/*.ts', { exclude: ['src/delta/kernel/**'] })) {
  const names = [...readFileSync(file, 'utf8').matchAll(/(?:from |import\(|^import )'([^']+)'/gm)].map(
    ([, name]) => name as string,
  );
  const targets = names.filter((name) => name.endsWith('.ts')).map((name) => posix.join(posix.dirname(file), name));
  graph.set(file, targets);
  if (findDepth(file) < 0) problems.push(`${file} is in no layer.`);
  if (findPart(file) !== 'action' && names.some((name) => name.startsWith('@actions/')))
    problems.push(`${file} imports the Actions toolkit.`);
  for (const target of targets) {
    if (findPart(target) !== findPart(file) && findDepth(target) <= findDepth(file))
      problems.push(`${file} imports ${target}, which is not below it.`);
  }
}

const cleared = new Set<string>();
function visit(file: string, path: string[]): void {
  if (path.includes(file)) problems.push(`A cycle: ${[...path.slice(path.indexOf(file)), file].join(' > ')}`);
  if (path.includes(file) || cleared.has(file)) return;
  for (const target of graph.get(file) ?? []) visit(target, [...path, file]);
  cleared.add(file);
}
for (const file of graph.keys()) visit(file, []);

/** The folders of test/ that mirror nothing in src. */
const OTHER_TESTS = /^test\/(support|formats|interfaces|device|decoder|package)(\/|$)/;
for (const folder of new Set(globSync('test/**/*.ts').map(posix.dirname))) {
  if (!OTHER_TESTS.test(folder) && !existsSync(folder.replace('test', 'src')))
    problems.push(`${folder} mirrors no folder of src.`);
}

for (const problem of problems) console.error(problem);
process.exitCode = problems.length > 0 ? 1 : 0;
