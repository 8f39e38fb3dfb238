// Draws a scenario from a seed. A scenario is plain data:
//
//   devices   {id, group, site, runs, ...}, with the double's settings and these: `claims`, the release that a stale
//             inventory shows; `failsOn`, a release that it cannot install; `recovers`, if that happens only once
//   missing   the names of the artifacts that the server lacks at first
//   pace      the devices take a step after so many requests
//   phases    {jobs, events, rest}, one after another. `rest` is the rounds that devices get afterwards, or 'days'.
//   job       {command, release, target, options}, where `upgrade` is `deploy` with no downgrade. It starts `after` so
//             many requests of its phase, or just `beforeSend` of that number. `killAt`, `killAtWrite` and `fault.at`
//             count its own requests, and a job that they end is run again.
//   event     {at, kind, device}
//   compares  whether to play it without the kills and faults too, and compare the ends
import { createDice } from '../random.ts';
import { RELEASES } from './releases.ts';

const FAULTS = [
  { status: 502 },
  { status: 503, times: 7 },
  { status: 400 },
  { kind: 'reset' },
  { kind: 'lost-reply' },
  { kind: 'lost-reply', status: 504 },
  { kind: 'cut-reply' },
];

/** Draws the scenario of a seed. */
export function drawScenario(seed) {
  const dice = createDice(seed);
  const story = dice.pick([drawAnything, drawAnything, drawRace, drawAbort, drawRepeat, drawRollback]);
  const trouble = dice.pick([0, 20, 40, 70]);
  const devices = Array.from({ length: dice.between(3, 10) }, (_, index) => drawDevice(dice, index, trouble));
  const missing = RELEASES.slice(1)
    .filter(() => dice.chance(30))
    .map((each) => `shop-1.${each}.0-from-1.${each - 1}.0`);
  return { seed, devices, missing, pace: dice.pick([1, 3, 6, 10]), ...story(dice, devices) };
}

function drawDevice(dice, index, trouble) {
  const runs = dice.pick([0, 0, 0, 0, 1, 1, 1, 2]);
  const quirks = [{ steps: dice.between(2, 5) }, { reportsOnlyName: true }, { inventoryLag: dice.between(1, 12) }];
  const troubles = [
    { offline: true },
    { offline: true },
    { silent: true },
    { failsOn: 2 },
    { failsOn: dice.pick(RELEASES) },
    { failsOn: 2, recovers: true },
    { claims: dice.pick(RELEASES.filter((each) => each !== runs)) },
    dice.pick([{ runs: undefined }, { deviceType: 'nuc', runs: undefined }, { attributes: { update_modules: 'deb' } }]),
  ];
  return Object.assign(
    { id: `d${index}`, group: index === 0 ? 'prod' : dice.pick(['prod', 'prod', 'lab', 'field']), runs },
    { site: index === 1 ? 'oslo' : dice.pick(['oslo', 'bergen']) },
    ...quirks.filter(() => dice.chance(25)),
    dice.chance(trouble) && dice.pick(troubles),
  );
}

function drawTarget(dice, devices) {
  const ids = devices.filter((_, index) => index === 0 || dice.chance(50)).map(({ id }) => id);
  const byVersion = dice.pick([{ on: [0] }, { on: [0, 1] }, { on: [2] }, { notOn: [2] }]);
  const targets = [{}, {}, { group: 'prod' }, { group: 'prod' }, { ids }, { site: 'oslo' }, byVersion];
  return dice.pick(targets);
}

function drawWaves(dice) {
  return {
    waves: dice.pick(['1', '1,3', '2', '1,50%', '30%,60%']),
    maxFailures: dice.pick([undefined, undefined, '1', '2', '34%', '100%']),
    wavePause: dice.pick([0, 0, 20]),
  };
}

function drawOptions(dice) {
  const limit = { maxFailures: dice.pick(['0', '1']) };
  const waves = drawWaves(dice);
  return dice.pick([{}, { waitForDeploy: true }, limit, waves, waves, { ...waves, oneWave: true }]);
}

function drawJob(dice, devices, fixed = {}) {
  const { command = dice.pick(['deploy', 'deploy', 'upgrade', 'upgrade', 'rollback']) } = fixed;
  const release = command === 'rollback' ? (dice.chance(15) ? 0 : undefined) : dice.pick([0, 1, 1, 2, 2, 2, 3]);
  // A delta takes far longer to build than all the rest.
  const builds = dice.chance(8);
  const options = {
    ...(fixed.options ?? drawOptions(dice)),
    ...(command === 'rollback' && !builds && { maxBases: 0 }),
  };
  const job = { release, target: drawTarget(dice, devices), ...fixed, options };
  return { ...job, command: command === 'upgrade' && builds ? 'ship' : command };
}

function drawMishap(dice) {
  const at = dice.between(1, dice.pick([20, 50, 120]));
  return dice.pick([{ killAt: at }, { killAtWrite: dice.between(1, 4) }, { fault: { at, ...dice.pick(FAULTS) } }]);
}

/** Says when the second job of a phase starts. */
function drawStart(dice) {
  return dice.pick([
    { after: dice.between(0, 5) },
    { after: dice.between(5, 60) },
    { beforeSend: 1 },
    { beforeSend: 2 },
  ]);
}

function drawPhase(dice, devices, jobs) {
  const events = Array.from({ length: dice.pick([0, 0, 1, 2]) }, () => {
    const kind = dice.pick(['decommission', 'reject', 'online', 'online', 'offline', 'regroup']);
    const offline = devices.filter((device) => device.offline);
    const { id } = dice.pick(kind === 'online' && offline.length > 0 ? offline : devices);
    return { at: dice.between(1, 70), kind, device: id };
  });
  const unlucky = jobs.map((job) => ({ ...job, ...(dice.chance(20) && drawMishap(dice)) }));
  return { jobs: unlucky, events, rest: dice.pick([0, 0, 1, 3, 30, 'days']) };
}

function drawAnything(dice, devices) {
  const target = drawTarget(dice, devices);
  const draw = (fixed) => drawJob(dice, devices, { ...fixed, ...(dice.chance(50) && { target }) });
  const phases = Array.from({ length: dice.between(2, 4) }, (_, index) => {
    const first = draw(index === 0 ? { command: 'deploy' } : {});
    return drawPhase(dice, devices, dice.chance(25) ? [first, draw(drawStart(dice))] : [first]);
  });
  return { phases };
}

/** The jobs of two releases start at about the same time. */
function drawRace(dice, devices) {
  const jobs = [
    drawJob(dice, devices, { command: 'upgrade', release: dice.pick([1, 2]) }),
    drawJob(dice, devices, { command: 'upgrade', release: dice.pick([1, 2, 3, 3]), ...drawStart(dice) }),
  ];
  return { phases: [{ ...drawPhase(dice, devices, jobs), rest: 30 }] };
}

/** Someone aborts a rollout in waves, or rolls it back. */
function drawAbort(dice, devices) {
  const options = { ...drawWaves(dice), oneWave: dice.chance(35) };
  const rollout = drawJob(dice, devices, { command: dice.pick(['deploy', 'upgrade']), release: 2, options });
  const start = drawStart(dice);
  const undo = drawJob(dice, devices, { command: 'rollback', target: rollout.target, ...start });
  return { phases: [drawPhase(dice, devices, [rollout, dice.chance(70) ? { command: 'abort', ...start } : undo])] };
}

/** A job is cut short and run again. Nothing else happens meanwhile, so its end can be compared. */
function drawRepeat(dice, devices) {
  const before = drawJob(dice, devices, { command: 'deploy', release: dice.pick([1, 2]), target: {}, options: {} });
  const mishap = dice.chance(40) ? { killAtWrite: dice.between(1, 2) } : drawMishap(dice);
  const options = dice.chance(50) ? { ...drawWaves(dice), oneWave: dice.chance(40) } : drawOptions(dice);
  const job = drawJob(dice, devices, { ...mishap, options });
  // Slow devices are still at work when the job is run again.
  if (dice.chance(50)) for (const device of devices) device.steps = 8;
  // The first wave begins with this device.
  if (dice.chance(20)) devices[0].offline = true;
  const phases = [
    { jobs: [before], rest: 30 },
    { jobs: [{ ...job, options: { ...job.options, deployTimeout: 150 } }], rest: 30 },
  ];
  return { phases: job.command === 'rollback' || dice.chance(30) ? phases : phases.slice(1), compares: true };
}

/** Releases are sent, perhaps not to the end, and the last is undone. */
function drawRollback(dice, devices) {
  const target = drawTarget(dice, devices);
  const draw = (command) => drawJob(dice, devices, { command, ...(dice.chance(60) && { target }) });
  const commands = [...Array(dice.between(1, 3)).fill('deploy'), 'rollback'];
  return { phases: commands.map((command) => drawPhase(dice, devices, [draw(command)])) };
}
