// Draws the attributes of a service. A `place` also has the `resources` that its services may add to.
import { drawSome } from './draft.ts';
import { drawEnvFile, drawEnvFilePair, drawKey, drawMountSource, drawResourceFile } from './paths.ts';
import { drawLocalChoice, drawRequiredVariable, drawText, drawVariable } from './variables.ts';
import { tag } from './yaml-text.ts';

const ATTRIBUTES = {
  environment: (draft, place) => drawPairs(draft, place, 30),
  labels: (draft, place) => drawPairs(draft, place, 0),
  env_file: drawEnvFiles,
  volumes: drawMounts,
  command: drawCommand,
  entrypoint: drawCommand,
  healthcheck: (draft, place) => ({ test: ['CMD', drawText(draft, place)] }),
  user: drawText,
  logging: (draft, place) => ({ options: { [drawKey(draft)]: drawText(draft, place) } }),
  configs: (draft, place) => [drawResource(draft, place, 'configs')],
  secrets: (draft, place) => [drawResource(draft, place, 'secrets')],
  networks(draft, place) {
    const name = drawNamed(draft, place, 'networks');
    return draft.dice.pick([[name], { [name]: null }, { [name]: { priority: 1 } }]);
  },
  dns_search: (draft, place) => [drawText(draft, place)],
  pull_policy: ({ dice }) => dice.pick(['always', 'missing', 'never']),
};
const OFTEN = ['environment', 'environment', 'environment', 'env_file', 'env_file', 'volumes', 'volumes', 'volumes'];

/** Draws some attributes. With `mayTag`, some of them replace or remove what an earlier file has set. */
export function drawAttributes(draft, place, mayTag = false) {
  const { dice } = draft;
  const keys = new Set(drawSome(draft, 1, 4, () => dice.pick([...Object.keys(ATTRIBUTES), ...OFTEN])));
  const entries = [...keys].map((key) => {
    if (mayTag && dice.chance(15)) return [key, tag('!reset', null)];
    if (mayTag && key === 'environment' && dice.chance(15)) return [key, { [drawKey(draft)]: tag('!reset', null) }];
    const value = ATTRIBUTES[key](draft, place);
    return [key, mayTag && typeof value === 'object' && dice.chance(20) ? tag('!override', value) : value];
  });
  return Object.fromEntries(entries);
}

/** Draws an image, and at times the way to build it. */
export function drawImage(draft, place) {
  const { dice } = draft;
  const version = dice.chance(30) ? drawLocalChoice(draft, place) : dice.between(1, 9);
  const image = `${dice.pick(['app', 'app', 'localhost/team/db', '${COMPOSE_PROJECT_NAME}-app'])}:${version}`;
  if (dice.chance(80)) return { image };
  return { image, build: dice.chance(50) ? '.' : { context: '.', args: { FROM: drawLocalChoice(draft, place) } } };
}

/** Draws keys and values, as a list or a mapping. `barePercent` of the keys have no value. */
function drawPairs(draft, place, barePercent) {
  const { dice } = draft;
  const pairs = new Map(
    drawSome(draft, 1, 3, () => {
      // The first variable is a key now with a value and now without, so that one overrides the other.
      const again = dice.chance(barePercent) && draft.shared[0]?.name;
      if (dice.chance(barePercent)) return [again || drawVariable(draft, place), null];
      return [again || drawKey(draft), drawText(draft, place)];
    }),
  );
  if (dice.chance(50)) return Object.fromEntries(pairs);
  return [...pairs].map(([key, value]) => (value === null ? key : `${key}=${value}`));
}

function drawCommand(draft, place) {
  const text = drawText(draft, place);
  return draft.dice.chance(60) ? ['run', text] : `run '${text}'`;
}

function drawEnvFiles(draft, place) {
  if (draft.dice.chance(10)) return drawEnvFilePair(draft, place);
  const items = drawSome(draft, 1, 2, () => drawEnvFile(draft, place));
  return items.length === 1 && typeof items[0] === 'string' && draft.dice.chance(50) ? items[0] : items;
}

function drawMounts(draft, place) {
  const { dice } = draft;
  return [...new Set(drawSome(draft, 1, 2, () => dice.pick(['/a', '/b', '/c'])))].map((target) => {
    const type = dice.chance(85) ? 'bind' : 'volume';
    const source = type === 'bind' ? drawMountSource(draft, place) : drawNamed(draft, place, 'volumes');
    if (dice.chance(60)) return `${source}:${target}${dice.pick(['', '', ':ro', ':ro,z', ':${ACCESS:-ro}'])}`;
    return { type, source, target, ...(dice.chance(50) && { read_only: true }) };
  });
}

function define(draft, { resources }, kind, definition) {
  const name = draft.createMarker(kind);
  resources[kind] = { ...resources[kind], [name]: definition };
  return name;
}

/** Defines a volume or a network, and gives its name. */
function drawNamed(draft, place, kind) {
  const { dice } = draft;
  const { home } = place;
  if (kind === 'volumes' && dice.chance(30)) {
    const options = { type: 'none', o: 'bind', device: drawMountSource(draft, home) };
    return define(draft, home, kind, { driver: 'local', driver_opts: options });
  }
  return define(draft, home, kind, dice.chance(50) ? null : { labels: { note: drawText(draft, home) } });
}

/** Defines a config or a secret, and gives an item that uses it. */
function drawResource(draft, { home }, kind) {
  const { dice } = draft;
  // Releases of Compose disagree on whether the .env of an included file counts here.
  const variable = home.envFiles.length === 1 && dice.chance(35) && drawRequiredVariable(draft, home);
  let definition;
  if (variable) {
    draft.sources[variable.name] = variable;
    definition = { environment: variable.name };
  } else if (kind === 'configs' && dice.chance(25)) definition = { content: `is ${drawText(draft, home)}` };
  else definition = { file: drawResourceFile(draft, home) };
  const source = define(draft, home, kind, definition);
  return dice.chance(60) ? source : { source, target: `/run/${source}` };
}
