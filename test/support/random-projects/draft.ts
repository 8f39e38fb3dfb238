// Each variable, file and service has a marker for a name, such as VAR3, file7 or svc2. All that comes from it holds
// that marker too, so a difference between two readings shows its own cause.
import { createDice } from '../random.ts';

/** Lists the markers in a text. */
export function findMarkers(text) {
  return [...new Set(text.match(/(?:VAR|file|svc)\d+/g))];
}

/** Starts a project, with no files yet. Some depend on nothing that a device lacks. */
export function startDraft(seed) {
  const dice = createDice(`compose ${seed}`);
  const isPortable = dice.chance(30);
  let faults = !isPortable && dice.chance(50) ? 1 : 0;
  let count = 0;
  return {
    dice,
    files: {},
    ignored: [],
    env: {},
    /** The variables that any value may use again. */
    shared: [],
    /** The variables that a device never needs: those of images, builds and paths to Compose files. */
    writtenOut: {},
    /** What Compose finds, here and on a device, for each variable that a secret or a config is made of. */
    sources: {},
    /** The markers of optional env files, of which `config` shows no trace if they are missing. */
    optional: [],
    replacesFolder: dice.chance(40),
    createMarker: (kind) => `${kind}${++count}`,
    /** Decides whether to rely on something that only this machine has, or that nobody has. */
    strays: (percent) => !isPortable && dice.chance(percent),
    /** Decides whether to add something that stops Compose. There is one at most, as Compose names only the first. */
    breaks: (percent) => dice.chance(percent) && faults-- > 0,
  };
}

/** Gives the results of between `low` and `high` calls. */
export function drawSome({ dice }, low, high, draw) {
  return Array.from({ length: dice.between(low, high) }, draw);
}
