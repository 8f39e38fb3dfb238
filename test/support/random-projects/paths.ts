// Draws files, and the ways in which a Compose file can refer to them.
import { posix } from 'node:path';
import { drawSome, findMarkers } from './draft.ts';
import { addLine, declareVariable, drawRequiredUse, drawUse, drawVariable } from './variables.ts';

/** Writes the way from a folder to a path, with a leading dot. */
export function formatPath(folder, path) {
  const relative = posix.relative(`/${folder}`, `/${path}`) || '.';
  return /^\.\.?(\/|$)/.test(relative) ? relative : `./${relative}`;
}

/** Draws a folder in, below, beside or above that of a place. */
export function drawFolder({ dice }, { folder }) {
  return dice.pick([folder, folder, posix.join(folder, 'conf'), posix.join(folder, 'my files'), 'common', '']);
}

/**
 * Draws a file, and gives its path as written. `write` creates it. `mayLack` decides whether a device can be left
 * without it.
 */
function drawPath(draft, place, write, mayLack) {
  const { dice } = draft;
  const name = draft.createMarker('file');
  if (dice.chance(20)) return drawVariablePath(draft, place, name, write, mayLack);
  const isNamed = dice.chance(6);
  const path = isNamed ? posix.join(place.folder, draft.name, name) : posix.join(drawFolder(draft, place), name);
  const state = draft.strays(20) && mayLack() ? dice.pick(['ignored', 'ignored', 'missing']) : 'committed';
  if (state !== 'missing') write(path, state === 'committed');
  if (state === 'ignored') draft.ignored.push(path);
  if (isNamed) return `./\${COMPOSE_PROJECT_NAME}/${name}`;
  if (dice.chance(12))
    return `${dice.pick(['${PWD}', '$PWD', '${PWD:-.}'])}/${posix.relative(`/${draft.folder}`, `/${path}`)}`;
  return formatPath(place.folder, path);
}

/** Draws a path with a variable in it. Each value of the variable leads to a file of its own. */
function drawVariablePath(draft, place, file, write, mayLack) {
  const { dice } = draft;
  const parent = drawFolder(draft, place);
  const start = formatPath(place.folder, parent);
  const isAtStart = dice.chance(60);
  const folders = [];
  const toValue = (text) => folders.push(text) && (isAtStart ? `${start}/${text}` : text);
  const { name, there } = declareVariable(draft, place, toValue);
  const hasDefault = dice.chance(50) || (there === undefined && !mayLack());
  const use = hasDefault ? `\${${name}:-${toValue(`${name}-default`)}}` : `\${${name}}`;
  for (const folder of folders) write(posix.join(parent, folder, `${file}-${name}`), false);
  return `${isAtStart ? '' : `${start}/`}${use}/${file}-${name}`;
}

/** Gives a file's own name and its folder's, as the content that tells it from all others. */
function describe(path) {
  return path.replace(/^.*?((VAR\d+-\w+\/)?file\d)/, '$1');
}

/** Draws the source of a bind mount: a file or a folder of the project, or a path of the device. */
export function drawMountSource(draft, place) {
  const { dice, files } = draft;
  if (dice.chance(10)) return dice.pick(['/var/log', '/srv/${COMPOSE_PROJECT_NAME}']);
  function write(path, isPlain) {
    const paths = dice.chance(60) ? [path] : [`${path}/a`, `${path}/deep/b`];
    if (paths.length > 1 && isPlain && draft.strays(25)) {
      paths.push(`${path}/${draft.createMarker('file')}`);
      draft.ignored.push(paths.at(-1));
    }
    for (const each of paths) files[each] = describe(each);
  }
  return drawPath(draft, place, write, () => true);
}

/** Draws the file of a config or a secret. */
export function drawResourceFile(draft, place) {
  const write = (path) => Object.assign(draft.files, { [path]: describe(path) });
  return drawPath(draft, place, write, () => !draft.replacesFolder || draft.breaks(100));
}

/** Draws an item of `env_file`. */
export function drawEnvFile(draft, place) {
  const { dice, files } = draft;
  const isRequired = dice.pick([undefined, undefined, true, false]);
  function write(path, isPlain) {
    addLine(draft, path, posix.basename(path).replace('-', '_'), describe(path));
    if (!isPlain) return;
    drawSome(draft, 0, 3, () => {
      const kind = dice.pick(['use', 'use', 'use', 'bare', 'earlier', 'required']);
      // Compose fills in an env file with the variables of the outermost project.
      const required = kind === 'required' && drawRequiredUse(draft, { envFiles: place.envFiles.slice(0, 1) });
      if (kind === 'bare') files[path] += `${drawVariable(draft, place)}\n`;
      else if (kind === 'earlier') addLine(draft, path, 'COPY', `\${${posix.basename(path)}}`);
      else addLine(draft, path, drawKey(draft), required || drawUse(draft, place));
    });
  }
  const written = drawPath(draft, place, write, () => isRequired === false || draft.breaks(100));
  if (isRequired === false) draft.optional.push(...findMarkers(written));
  const path = dice.chance(30) ? written.replace(/^\.\//, '') : written;
  return isRequired === undefined ? path : { path, required: isRequired };
}

/** Draws two env files, of which the second uses a line of the first. */
export function drawEnvFilePair(draft, place) {
  const name = draft.createMarker('VAR');
  return [`${name}=${name}-first\n`, `SECOND=${name}(\${${name}})\n`].map((text) => {
    const path = posix.join(drawFolder(draft, place), draft.createMarker('file'));
    draft.files[path] = text;
    return formatPath(place.folder, path);
  });
}

/** Draws one of a few keys, so that files often set the same one. */
export function drawKey({ dice }) {
  return dice.pick(['MODE', 'LEVEL', 'URL', 'TOKEN']);
}
