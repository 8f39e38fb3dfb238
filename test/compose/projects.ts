import { checkProject } from '../../src/compose/checks.ts';
import { packageProject } from '../../src/compose/package.ts';
import { readProject } from '../../src/compose/project.ts';
import { WarningReport } from '../../src/core/warnings.ts';
import { collect } from '../../src/io/content.ts';
import { openFolderTree } from '../../src/io/file-tree.ts';
import { testContext } from '../support/context.ts';
import { scratchFolder } from '../support/scratch.ts';

/**
 * Reads a project from a folder, or from texts by file name. The first of those is the Compose file, unless `files`
 * says otherwise.
 */
export function read(source, { files = Object.keys(source).slice(0, 1), profiles = [], env = {}, ignored = [] } = {}) {
  const tree = {
    ...openFolderTree(typeof source === 'string' ? source : scratchFolder(source)),
    ignored: async (paths) => new Set(paths.filter((path) => ignored.some((top) => `${path}/`.startsWith(`${top}/`)))),
  };
  return readProject({ tree, files, profiles, env, rootName: 'shop' }, testContext());
}

/** Reads a project, and gives each running service's image by the service's name. */
export async function readServiceImages(source, options) {
  return Object.fromEntries((await read(source, options)).services.map(({ name, image }) => [name, image]));
}

/** Packages a project. Each service gets `<service>:new`, unless `tags` says otherwise. */
export async function ship(source, options = {}) {
  const project = await read(source, options);
  const context = testContext();
  const tags = new Map(project.services.map(({ name }) => [name, options.tags?.[name] ?? `${name}:new`]));
  const defaults = {
    ...{ include: [], exclude: [], name: 'docker-compose', replacesFolder: false, renamesFolder: false },
    ...{ projectName: 'shop', suppliedImages: [...tags.keys()], deviceVariables: [] },
  };
  const settings = { ...defaults, ...options, tags };
  const report = new WarningReport(options, context.log);
  const entries = await packageProject(await checkProject(project, settings, report, context), settings, context);
  const texts = {};
  for (const { name, content } of entries) if (content) texts[name] = String(await collect(content.read(), 1e8, name));
  return {
    project,
    tags,
    entries,
    texts,
    names: Object.keys(texts),
    lines: context.lines,
    warnings: context.warnings,
    findings: report.list(),
  };
}

/** Gives a Compose file with one service, `web`, that has these lines too. */
export function web(...lines) {
  return `services:\n  web:\n    image: web:1\n    restart: always\n${lines.map((line) => `    ${line}\n`).join('')}`;
}

/** The sample projects, each of which uses much of Compose at once. The real Compose reads them too. */
export const PROJECTS = {
  anchors: {
    source: {
      'compose.yaml': `x-image: &image "app:\${TAG:?}"
x-base: &base
  image: *image
  pull_policy: always
  build: {context: ., args: &args {MODE: fast}}
services:
  a: &a
    <<: *base
    environment: {<<: *args, SELF: plain}
    command: echo $$HOME
  b: *a
  c:
    <<: [*a]
    pull_policy: !reset null
  d: {<<: *base, user: "0440",}
  e:
    image: &other >-
      other:\${UNSET:-\${TAG:+2}}
    environment:
      OTHER: x
`,
    },
    env: { TAG: '1' },
  },
  'extends and include': {
    source: {
      'deploy/compose.prod.yaml': `include:
  - ../parts/db/compose.yaml
  - path: [../parts/cache.yaml, ../parts/cache.big.yaml]
    project_directory: ../parts/db
    env_file: ../parts/cache.env
services:
  web:
    extends: {file: compose.yaml, service: web}
    env_file: ../shared/web.env
    configs: [site]
    secrets: [{source: key}]
  worker:
    extends: web
    volumes:
      - {type: bind, source: ../shared/conf, target: /conf, read_only: true}
configs:
  site: {file: ../shared/conf/site.conf}
secrets:
  key: {file: ./key.txt}
`,
      'deploy/compose.yaml': 'services:\n  web:\n    extends: {file: ../shared/base.yaml, service: base}\n',
      'deploy/key.txt': 'key',
      'shared/base.yaml':
        'services:\n  base:\n    image: web:1\n    build: .\n    volumes: ["./conf:/etc/conf:ro", "../deploy/key.txt:/key"]\n',
      'shared/web.env': 'A=1\n',
      'shared/conf/site.conf': 'site',
      'parts/db/compose.yaml': 'services:\n  db:\n    image: db:${DB}\n    volumes: ["./init.sql:/init.sql"]\n',
      'parts/db/.env': 'DB=16\n',
      'parts/db/init.sql': 'init',
      'parts/cache.yaml': 'services:\n  cache:\n    image: cache:0\n    volumes: ["./init.sql:/init.sql"]\n',
      'parts/cache.big.yaml': 'services:\n  cache:\n    image: cache:${SIZE}\n',
      'parts/cache.env': 'SIZE=big\n',
    },
  },
  'overrides and profiles': {
    source: {
      'stack.yml': `services:
  web: {image: "web:\${TAG}", volumes: ["./a:/x", "./b:/y"], env_file: a.env}
  debug: {image: debug, profiles: [debug]}
  stats: {image: stats, profiles: [stats]}
  gone: {image: gone, profiles: [debug]}
`,
      'more/one.yml': '---\nservices:\n  web:\n    build: .\n    env_file: b.env\n    volumes: ["./c:/x"]',
      'two.yml': 'services:\n  web:\n    image: web:${TAG}-two\n  gone:\n    profiles: !override [never]\n',
      '.env': 'export BASE="1" # one\nTAG=${BASE}.0\nCOMPOSE_PROFILES=stats',
      'a.env': 'A=1',
      'b.env': 'B=2',
      a: 'a',
      b: 'b',
      c: 'c',
    },
    files: ['stack.yml', 'more/one.yml', 'two.yml'],
    profiles: ['debug'],
  },
  json: {
    source: { 'stack.json': '{"services":{"web":{"image":"web:1","build":".","pull_policy":"build"}}}' },
  },
};
