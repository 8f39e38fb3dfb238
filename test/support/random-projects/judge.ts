// Holds deltaship's findings against the two readings of Compose.
import { findMarkers } from './draft.ts';

/** The findings that can account for a difference. The rest are advice, such as NO_RESTART_POLICY. */
const NAMING_CODES = ['VARIABLE_LOCAL', 'VARIABLE_UNSET', 'FILE_IGNORED', 'FILE_MISSING', 'OVERRIDE_IGNORED'];

/** Gives the `outcome` of a project, and the `problems` with what deltaship did or said. */
export function judge({ project, shipped, refusal }, readings) {
  const [here, there] = ['here', 'there'].map((side) => fillSources(readings[side], project, side));
  if (refusal) return { outcome: 'refused', problems: judgeRefusal(refusal, here, there) };
  const findings = shipped.findings.filter(({ code }) => NAMING_CODES.includes(code)).map(withSubject);
  const isNamed = (markers) => findings.some(({ subjects }) => subjects.some((each) => markers.includes(each)));
  if (here.error || there.error) {
    const silent = [here.error, there.error].filter((error) => error && !isNamed(findCauses(error)));
    return { outcome: 'stops', problems: silent.map((error) => `No finding names why Compose stops: ${error}`) };
  }

  const differences = listDifferences(toExpected(here.config, shipped), there.config);
  const gaps = listGaps(there, here);
  const isRenamed = here.config.name !== there.config.name;
  const problems = [
    ...checkImages(here.config, shipped),
    ...[...differences, ...gaps.filter((gap) => !isErased(gap, shipped))]
      .filter(({ markers }) => !isNamed(markers))
      .map(({ text }) => `No finding names this: ${text}`),
    ...findings
      .filter((finding) => !isTrue(finding, { project, differences, gaps, there }))
      .map(({ code, message }) => `This finding is false: ${message} [${code}]`),
  ];
  if (isRenamed !== shipped.findings.some(({ code }) => code === 'PROJECT_NAME_OVERRULED'))
    problems.push(`The name is ${here.config.name} here, but the findings say otherwise.`);
  return { outcome: differences.length > 0 || isRenamed ? 'differs' : 'same', problems };
}

/** A refusal must name what stops Compose, or what a device would lack. */
function judgeRefusal({ message }, here, there) {
  const errors = [here.error, there.error].filter(Boolean);
  const causes = errors.length > 0 ? errors.flatMap(findCauses) : listGaps(there, here).flatMap((gap) => gap.markers);
  if (findCauses(message.replace(/^.*?, line \d+:/, '')).some((marker) => causes.includes(marker))) return [];
  return [`Compose does not bear out this refusal: ${message} ${errors.join(' ')}`];
}

/** Finds the markers that an error is about. It names services in passing, unless it is about them. */
function findCauses(error) {
  return findMarkers(error).filter((marker) => !marker.startsWith('svc') || /depend|no such service/.test(error));
}

/** Adds the variable or the path that a finding starts with. */
function withSubject(finding) {
  // The ignored override file has no marker in its name, and sets only this one.
  if (finding.code === 'OVERRIDE_IGNORED') return { ...finding, subjects: ['file0'] };
  const markers = findMarkers(finding.message).filter((marker) => !marker.startsWith('svc'));
  const files = markers.filter((marker) => marker.startsWith('file'));
  return { ...finding, subjects: finding.code.startsWith('FILE') ? files.slice(-1) : markers };
}

function isTrue({ code, message, subjects: [subject] }, { project, differences, gaps, there }) {
  const isGap = gaps.some(({ markers }) => markers.includes(subject));
  if (code === 'VARIABLE_UNSET') return there.unset.includes(subject) && (isGap || project.optional.includes(subject));
  if (code === 'FILE_MISSING') return isGap;
  if (code === 'FILE_IGNORED' && !subject) return project.options.ignored.includes(message.split(' ')[0]);
  // A variable whose line in .env uses a local one differs too, though its own words do not.
  return differences.some(({ text }) => findMarkers(text).includes(subject));
}

/** A missing folder that a service writes to is named among the mounts that each update erases. */
function isErased({ text, isWritable }, { findings }) {
  return isWritable && text.includes('missing') && findings.some(({ code }) => code === 'MOUNT_ERASED');
}

/** Adds the value of each secret or config that is made of a variable. `config` shows none, but `up` stops without it. */
function fillSources(reading, { sources }, side) {
  for (const resource of Object.values({ ...reading.config?.secrets, ...reading.config?.configs })) {
    if (!resource.environment) continue;
    resource.content = sources[resource.environment][side];
    if (resource.content === undefined) return { ...reading, error: `${resource.environment} is not set` };
  }
  return reading;
}

function checkImages({ services }, { project }) {
  const theirs = Object.entries(services).map(([name, { image }]) => `${name} ${image}`);
  const ours = project.services.map(({ name, image }) => `${name} ${image}`);
  return theirs.sort().join() === ours.sort().join() ? [] : [`Compose runs ${theirs}, but deltaship ships ${ours}.`];
}

/** Makes the changes that docs/compose.md lists, and gives the project its name on a device. */
function toExpected(config, { tags }) {
  const expected = JSON.parse(JSON.stringify(config).replaceAll(config.name, 'shop'));
  for (const [name, service] of Object.entries(expected.services)) {
    service.image = tags.get(name);
    if (service.pull_policy && service.pull_policy !== 'missing') service.pull_policy = 'never';
    delete service.build;
  }
  return expected;
}

/** Gives each scalar within a value by its path. */
function flatten(value, path = '') {
  if (value === null || typeof value !== 'object') return [[path, value]];
  return Object.entries(value).flatMap(([key, inner]) => flatten(inner, `${path}/${key}`));
}

/** Lists the values that differ, each with the markers in its key and in the words that only one side has. */
function listDifferences(expected, actual) {
  const [here, there] = [expected, actual].map((config) => new Map(flatten(config)));
  return [...new Set([...here.keys(), ...there.keys()])]
    .filter((path) => here.get(path) !== there.get(path))
    .map((path) => {
      const values = [here, there].map((side) => JSON.stringify(side.get(path)) ?? 'absent');
      const [ours, theirs] = values.map((value) => value.match(/[\w-]+(\(\))?/g) ?? []);
      const words = [...ours, ...theirs].filter((word) => ours.includes(word) !== theirs.includes(word));
      const markers = findMarkers(`${path} ${words.join(' ')}`);
      return { markers, text: `${path} is ${values[0]} here, and ${values[1]} on a device` };
    });
}

/** Lists the paths that lead nowhere on a device, and the variables that are blank there for want of a value. */
function listGaps({ config, unset }, here) {
  const values = new Map(flatten(config));
  return [...values].flatMap(([path, value]) => {
    const text = `${path} is ${JSON.stringify(value)} on a device`;
    const isWritable = !values.get(path.replace(/source$/, 'read_only')) || path.endsWith('device');
    if (/^missing-/.test(value)) return { markers: findMarkers(value), text, isWritable };
    const blank = [...String(value).matchAll(/(VAR\d+)\(\)/g)].map((match) => match[1]);
    return blank
      .filter((name) => unset.includes(name) && here.unset.includes(name))
      .map((name) => ({ markers: [name], text }));
  });
}
