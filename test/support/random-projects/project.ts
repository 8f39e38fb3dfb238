// Draws a whole project: its Compose files, how they refer to each other, and how the user calls Compose.
import { posix } from 'node:path';
import { drawSome, startDraft } from './draft.ts';
import { drawFolder, formatPath } from './paths.ts';
import { drawAttributes, drawImage } from './services.ts';
import { addLine, declareVariable, drawRequiredUse } from './variables.ts';
import { tag, writeYaml } from './yaml-text.ts';

/** Gives the project of a seed, as its files and the options to ship it with. */
export function drawProject(seed) {
  const draft = startDraft(seed);
  const { dice } = draft;
  const folder = dice.pick(['', 'shop', 'deploy/shop']);
  const envFile = posix.join(folder, '.env');
  const ownName = dice.chance(20) ? drawName(draft, envFile) : {};
  Object.assign(draft, { folder, name: ownName.name ?? 'shop' });
  if (draft.strays(20)) draft.ignored.push(envFile);

  const place = createPlace(folder, [envFile]);
  const content = { ...(ownName.isInFile && { name: ownName.name }), ...drawComposeFile(draft, place, 2) };
  const isDefault = dice.chance(70);
  const main = posix.join(folder, isDefault ? dice.pick(['compose.yaml', 'docker-compose.yml']) : 'stack.yml');
  draft.files[main] = writeYaml(draft, content);
  const files = [main, ...drawOverrides(draft, place, content, isDefault && main)];
  const profiles = drawProfiles(draft, envFile);
  const required = dice.chance(10) && drawRequiredUse(draft, place);
  if (required) addLine(draft, envFile, 'UNUSED', required);

  const { files: source, env, ignored, replacesFolder, writtenOut, sources, optional } = draft;
  const options = { files, profiles, env, ignored, replacesFolder, suppliedImages: [] };
  const isFoundByItself = isDefault && files.length === 1;
  return { seed, source, folder, options, isFoundByItself, writtenOut, sources, optional };
}

/** Gives the place of a Compose file that defines its own resources. */
function createPlace(folder, envFiles) {
  const place = { folder, envFiles, resources: {} };
  return Object.assign(place, { home: place });
}

function drawName(draft, envFile) {
  const name = draft.strays(70) ? 'storefront' : 'shop';
  const origin = draft.dice.pick(['name', 'name', 'file', 'env']);
  if (origin === 'file') addLine(draft, envFile, 'COMPOSE_PROJECT_NAME', name);
  if (origin === 'env') draft.env.COMPOSE_PROJECT_NAME = name;
  return { name, isInFile: origin === 'name' };
}

/** Chooses profiles in one of three ways, and gives those that go by flag. */
function drawProfiles(draft, envFile) {
  const { dice } = draft;
  const draw = () => dice.pick(['debug', 'stats', 'debug,stats']);
  if (dice.chance(20)) addLine(draft, envFile, 'COMPOSE_PROFILES', draw());
  if (dice.chance(15)) draft.env.COMPOSE_PROFILES = draw();
  return dice.chance(20) ? dice.pick([draw(), draw(), '*']).split(',') : [];
}

/** Draws a file whose first service always runs. `depth` is how deep its includes may nest. */
function drawComposeFile(draft, place, depth) {
  const { dice } = draft;
  const content = {};
  if (depth > 0 && dice.chance(25)) content.include = [drawInclude(draft, place, depth - 1)];
  if (dice.chance(30)) content['x-common'] = { ...drawImage(draft, place), ...drawAttributes(draft, place) };
  const services = {};
  drawSome(draft, 1, depth === 2 ? 3 : 2, () => {
    services[draft.createMarker('svc')] = drawService(draft, place, services, content['x-common']);
  });
  return { ...content, services, ...place.resources };
}

function drawService(draft, place, earlier, common) {
  const { dice } = draft;
  const [first, second] = Object.keys(earlier);
  if (first && dice.chance(5)) return earlier[first];
  const service = {};
  if (common && dice.chance(70)) service['<<'] = dice.chance(70) ? common : [common];
  else if (first && dice.chance(15)) service['<<'] = earlier[first];
  else if (first && dice.chance(20)) service.extends = dice.chance(50) ? first : { service: first };
  else if (dice.chance(20)) service.extends = drawBase(draft, place);
  if (Object.keys(service).length === 0 || dice.chance(40)) Object.assign(service, drawImage(draft, place));
  // Others may merge the first service, and releases of Compose disagree on whether a tag acts through an alias.
  Object.assign(service, drawAttributes(draft, place, first && 'extends' in service && dice.chance(50)));
  if (!first) return service;

  if (dice.chance(35)) service.profiles = dice.pick([['debug'], ['stats'], ['debug', 'stats']]);
  if (draft.breaks(8)) service.depends_on = [second ?? draft.createMarker('svc')];
  else if (second && dice.chance(30))
    service.depends_on = { [second]: { condition: 'service_started', required: false } };
  else if (dice.chance(30))
    service.depends_on = dice.chance(50) ? [first] : { [first]: { condition: 'service_started' } };
  return service;
}

/** Draws the path of a further Compose file. */
function drawFilePath(draft, place) {
  return posix.join(drawFolder(draft, place), `${draft.createMarker('file')}.yaml`);
}

/** Writes the way to a further Compose file, at times through a variable. At times git ignores the file. */
function drawLink(draft, place, path) {
  const written = formatPath(place.folder, path);
  if (draft.breaks(10)) draft.ignored.push(path);
  if (draft.dice.chance(85)) return written;
  const { name, here } = declareVariable(draft, place, () => written, draft.dice.pick([['file'], ['env'], []]));
  if (here) draft.writtenOut[name] = here;
  return here ? `\${${name}}` : `\${${name}:-${written}}`;
}

/** Draws a service in another file, and gives the value of an `extends` that names it. */
function drawBase(draft, place) {
  const path = drawFilePath(draft, place);
  const inner = { ...place, folder: posix.dirname(path) };
  const base = { ...drawImage(draft, inner), ...drawAttributes(draft, inner) };
  if (draft.dice.chance(20)) base.extends = drawBase(draft, inner);
  const unused = draft.dice.chance(25) && { unused: { image: 'unused', ...drawAttributes(draft, inner) } };
  draft.files[path] = writeYaml(draft, { services: { base, ...unused } });
  return { file: drawLink(draft, place, path), service: 'base' };
}

/** Draws a project of its own, and gives the item of `include` that names it. */
function drawInclude(draft, place, depth) {
  const { dice } = draft;
  const home = posix.join(dice.pick([place.folder, 'parts']), draft.createMarker('part'));
  const path = posix.join(home, `${draft.createMarker('file')}.yaml`);
  const folder = dice.chance(15) ? posix.join(home, 'root') : home;
  const envFile = posix.join(folder, dice.chance(25) ? 'part.env' : '.env');
  draft.files[envFile] = '# Settings\n';
  if (envFile.endsWith('/.env') && draft.strays(20)) draft.ignored.push(envFile);
  draft.files[path] = writeYaml(
    draft,
    drawComposeFile(draft, createPlace(folder, [...place.envFiles, envFile]), depth),
  );
  const item = {
    path: drawLink(draft, place, path),
    ...(folder !== home && { project_directory: formatPath(place.folder, folder) }),
    ...(envFile.endsWith('part.env') && { env_file: formatPath(place.folder, envFile) }),
  };
  return Object.keys(item).length === 1 && dice.chance(70) ? item.path : item;
}

/** Draws override files, and gives those that the user must name. `main` is set if Compose finds it by itself. */
function drawOverrides(draft, outer, content, main) {
  const { dice } = draft;
  function write(path) {
    const place = createPlace(outer.folder, outer.envFiles);
    const chosen = Object.keys(content.services).filter((_, index) => index === 0 || dice.chance(50));
    const services = Object.fromEntries(
      chosen.map((name) => {
        const image = dice.pick([
          () => drawImage(draft, place),
          () => ({ build: tag('!reset', null) }),
          Object,
          Object,
        ]);
        return [name, { ...image(), ...drawAttributes(draft, place, true) }];
      }),
    );
    if (dice.chance(20)) services[draft.createMarker('svc')] = drawService(draft, place, {});
    draft.files[path] = writeYaml(draft, { services, ...place.resources });
    return path;
  }
  if (!main || dice.chance(40)) return drawSome(draft, 0, 2, () => write(drawFilePath(draft, outer)));
  const path = main.replace(/\.ya?ml$/, '.override$&');
  if (draft.strays(15)) {
    draft.files[path] = writeYaml(draft, { services: { [Object.keys(content.services)[0]]: { hostname: 'file0' } } });
    draft.ignored.push(path);
  } else if (dice.chance(60)) write(path);
  return [];
}
