// Draws a pair of releases from a seed, and what happens to the device between them. A release is plain data:
//
//   services  by name, in an order in which each may depend on those before it:
//             {revision, word, isOneShot, profile, mounts, volumes, isAnonymous, networks, host, needs}
//   subnets   the third byte of each network's subnet, by the network's name
//   files     the text of each shipped file, by its path
//   profiles  the profiles that are active
import { createDice } from '../random.ts';
import { oneShot } from '../shop.ts';

const MOUNTS = ['app.conf', 'site', 'data'];
const PATHS = ['site/index', 'site/css/main', 'site/css', 'data/seed', 'data/more/seed'];
const VOLUMES = ['va', 'vb', 'vc'];
const PROFILES = ['extra', 'debug'];
const FAILURES = ['one-shot fails', 'cannot start', 'rolled back', 'rolled back after the commit'];

function drawService(dice, { services, subnets }) {
  const some = (items, percent) => items.filter(() => dice.chance(percent));
  const earlier = Object.keys(services);
  return {
    revision: dice.between(0, 2),
    word: 0,
    isOneShot: dice.chance(25),
    profile: dice.chance(20) ? dice.pick(PROFILES) : undefined,
    mounts: some(MOUNTS, 30),
    volumes: some(VOLUMES, 25),
    isAnonymous: dice.chance(30),
    networks: some(Object.keys(subnets), 40),
    host: earlier.length > 0 && dice.chance(25) ? dice.pick(earlier) : undefined,
    needs: some(earlier, 35),
  };
}

function setFile({ files }, path, text) {
  for (const other of Object.keys(files))
    if (`${other}/`.startsWith(`${path}/`) || path.startsWith(`${other}/`)) delete files[other];
  if (text) files[path] = text;
}

const toggle = (items, item) =>
  items.includes(item) ? items.filter((each) => each !== item) : [...items, item].sort();
const renameKey = (object, from, to) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key === from ? to : key, value]));
const renameIn = (items, from, to) => items.map((each) => (each === from ? to : each));

const CHANGES = {
  'add service': ({ dice, release, fresh }) => Object.assign(release.services, { [fresh]: drawService(dice, release) }),
  'remove service': ({ release, name }) => delete release.services[name],
  'rename service'({ release, name, fresh }) {
    release.services = renameKey(release.services, name, fresh);
    for (const each of Object.values(release.services)) {
      each.needs = renameIn(each.needs, name, fresh);
      if (each.host === name) each.host = fresh;
    }
  },
  image: ({ service }) => service.revision++,
  variable: ({ service }) => service.word++,
  kind: ({ service }) => Object.assign(service, { isOneShot: !service.isOneShot }),
  mount: ({ dice, service }) => Object.assign(service, { mounts: toggle(service.mounts, dice.pick(MOUNTS)) }),
  volume: ({ dice, service }) => Object.assign(service, { volumes: toggle(service.volumes, dice.pick(VOLUMES)) }),
  'rename volume'({ dice, release, fresh }) {
    const volume = dice.pick(VOLUMES);
    for (const each of Object.values(release.services)) each.volumes = renameIn(each.volumes, volume, fresh);
  },
  'anonymous volume': ({ service }) => Object.assign(service, { isAnonymous: !service.isAnonymous }),
  network: ({ service, network }) => Object.assign(service, { networks: toggle(service.networks, network) }),
  subnet: ({ release, network }) => Object.assign(release.subnets, { [network]: release.subnets[network] + 2 }),
  'rename network'({ release, network, fresh }) {
    release.subnets = renameKey(release.subnets, network, fresh);
    for (const each of Object.values(release.services)) each.networks = renameIn(each.networks, network, fresh);
  },
  profile: ({ dice, release }) => Object.assign(release, { profiles: toggle(release.profiles, dice.pick(PROFILES)) }),
  file: ({ dice, release, fresh }) => setFile(release, dice.pick([...PATHS, 'app.conf']), fresh),
  'remove file': ({ dice, release }) => setFile(release, dice.pick(PATHS)),
};

/** Makes a release one that Compose accepts: nothing depends on what may not run, and something always runs. */
function mend(release) {
  const { services } = release;
  if (!Object.values(services).some(({ profile }) => !profile)) {
    services.base = { revision: 0, word: 0, mounts: [], volumes: [], networks: [], needs: [] };
  }
  const isCertain = (name) => services[name] !== undefined && !services[name].profile;
  for (const service of Object.values(services)) {
    service.needs = service.needs.filter(isCertain);
    if (!isCertain(service.host) || services[service.host].isOneShot) service.host = undefined;
    if (service.host) service.networks = [];
  }
  return release;
}

export function drawPair(seed) {
  const dice = createDice(`releases ${seed}`);
  const first = {
    services: {},
    subnets: { na: 1, nb: 2 },
    files: { 'app.conf': 'first', 'site/kept': 'first', 'data/kept': 'first' },
    profiles: PROFILES.filter(() => dice.chance(50)),
  };
  for (const path of PATHS) if (dice.chance(60)) setFile(first, path, 'first');
  for (let index = dice.between(2, 4); index > 0; index--) first.services[`s${index}`] = drawService(dice, first);
  const second = structuredClone(mend(first));
  const changes = Array.from({ length: dice.between(1, 5) }, () => dice.pick(Object.keys(CHANGES)));
  for (const [index, change] of changes.entries()) {
    const name = dice.pick(Object.keys(second.services));
    const network = dice.pick(Object.keys(second.subnets));
    CHANGES[change]({ dice, release: second, name, service: second.services[name], network, fresh: `new${index}` });
    mend(second);
  }
  const active = listActive(first);
  const isHost = (name) => Object.values(first.services).some(({ host }) => host === name);
  const local = {
    written: [...Object.keys(first.files), 'data/own', 'site/own'].filter(() => dice.chance(30)),
    stopped: active.filter((name) => !first.services[name].isOneShot && !isHost(name) && dice.chance(25)),
    isPruned: dice.chance(25),
  };
  return { seed, first, second, changes, local, failure: dice.pick(FAILURES) };
}

export const listActive = ({ services, profiles }) =>
  Object.keys(services).filter((name) => !services[name].profile || profiles.includes(services[name].profile));

/** Gives a service's Compose settings. */
export function describeService({ services }, name) {
  const { revision, word, isOneShot, profile, mounts, volumes, isAnonymous, networks, host, needs } = services[name];
  const condition = (other) => (services[other].isOneShot ? 'service_completed_successfully' : 'service_started');
  return {
    revision,
    ...(isOneShot ? oneShot('true') : { restart: 'unless-stopped' }),
    environment: [`WORD=${word}`],
    profiles: profile && [profile],
    volumes: [
      ...mounts.map((path) => `./${path}:/${path}`),
      ...volumes.map((each) => `${each}:/${each}`),
      ...(isAnonymous ? ['/anonymous'] : []),
    ],
    ...(networks.length > 0
      ? { network_mode: undefined, networks }
      : { network_mode: host ? `service:${host}` : 'none' }),
    depends_on:
      needs.length > 0 ? Object.fromEntries(needs.map((other) => [other, { condition: condition(other) }])) : undefined,
  };
}

/** Gives the arguments of `buildShop` for a release, with `more` services. */
export function describeRelease(release, more = {}) {
  const { services, subnets, files, profiles } = release;
  const volumes = [...new Set(Object.values(services).flatMap((service) => service.volumes))];
  const networks = Object.entries(subnets).map(([name, byte]) => [
    name,
    { ipam: { config: [{ subnet: `10.50.${byte}.0/24` }] } },
  ]);
  const rest = `volumes: ${JSON.stringify(Object.fromEntries(volumes.map((name) => [name, {}])))}\nnetworks: ${JSON.stringify(Object.fromEntries(networks))}\n`;
  const described = Object.fromEntries(Object.keys(services).map((name) => [name, describeService(release, name)]));
  return [
    { ...described, ...more },
    { rest, files, profiles },
  ];
}
