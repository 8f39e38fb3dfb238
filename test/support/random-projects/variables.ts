// Draws variables, the places that set them, and the forms that use them.
// A `place` has the `folder` where relative paths start, and the `envFiles` that Compose reads there, outermost first.

/** Adds a line to an env file, in one of the ways to write it. */
export function addLine({ dice, files }, path, name, value) {
  const quote = dice.pick(['', '', '', '"', value.includes('$') ? '"' : "'"]);
  const [before, after] = [
    dice.pick(['', '', '', 'export ', '# Note\n', '\n']),
    value && dice.pick(['', '', ' # Note']),
  ];
  files[path] = `${files[path] ?? ''}${before}${name}=${quote}${value}${quote}${after}\n`;
}

/**
 * Sets a new variable in an env file, in the environment, in both or nowhere. `toValue` gives its value for a text that
 * names the variable and its origin. The result has the values that Compose will find `here` and `there`, on a device.
 */
export function declareVariable(draft, place, toValue = (text) => text, origins = drawOrigins(draft)) {
  const name = draft.createMarker('VAR');
  const variable = { name, here: undefined, there: undefined };
  if (origins.includes('file')) {
    const path = draft.dice.pick(place.envFiles);
    variable.here = toValue(`${name}-file`, 'file');
    if (!draft.ignored.includes(path)) variable.there = variable.here;
    addLine(draft, path, name, variable.here);
  }
  if (origins.includes('env')) variable.here = toValue(`${name}-env`, 'env');
  if (origins.includes('env') || origins.includes('copy')) draft.env[name] = variable.here;
  return variable;
}

function drawOrigins({ dice, strays }) {
  if (strays(30)) return dice.pick([['env'], ['env'], ['file', 'env'], []]);
  return dice.chance(85) ? ['file'] : ['file', 'copy'];
}

/** Gives the name of a variable for plain text: one that is in use already, or a new one. */
export function drawVariable(draft, place) {
  const { dice, shared } = draft;
  const known = shared.filter(({ envFiles }) => draft.strays(30) || envFiles.every((f) => place.envFiles.includes(f)));
  if (known.length > 0 && dice.chance(20)) return dice.pick(known).name;
  const origins = drawOrigins(draft);
  const inner = !origins.includes('copy') && dice.chance(15) ? drawUse(draft, place) : '';
  function toValue(text, origin) {
    if (dice.chance(8)) return '';
    return origin === 'file' && inner ? `${text} ${inner}` : text;
  }
  const { name } = declareVariable(draft, place, toValue, origins);
  shared.push({ name, envFiles: place.envFiles });
  return name;
}

/** Draws a use of a variable that cannot stop Compose. One that is left blank shows as `VAR1()`. */
export function drawUse(draft, place) {
  const { dice } = draft;
  if (dice.chance(10)) {
    const name = draft.createMarker('VAR');
    return `\${${name}${dice.pick([`:-${name}-default`, `-${name}-default`, `:+${name}-other`])}}`;
  }
  const name = drawVariable(draft, place);
  const operator = dice.pick(['', '', '', ':-', ':-', '-', ':+', '+']);
  if (!operator) return dice.chance(70) ? `${name}(\${${name}})` : `${name}($${name})`;
  const inner = dice.chance(15) ? ` ${drawUse(draft, place)}` : '';
  return `\${${name}${operator}${name}-${operator.endsWith('-') ? 'default' : 'other'}${inner}}`;
}

/** Draws a variable that Compose cannot do without. Gives nothing if that would be a second fault. */
export function drawRequiredVariable(draft, place) {
  if (draft.breaks(30))
    return declareVariable(draft, place, undefined, draft.dice.pick([['env'], ['env'], ['file'], []]));
  if (place.envFiles.some((path) => draft.ignored.includes(path))) return undefined;
  return declareVariable(draft, place, undefined, draft.strays(20) ? ['file', 'env'] : ['file']);
}

/** Draws a use of such a variable, if there can be one. */
export function drawRequiredUse(draft, place) {
  const variable = drawRequiredVariable(draft, place);
  return variable && `\${${variable.name}${draft.dice.pick([':?', '?', ':?set it'])}}`;
}

/** Draws the text of a value. */
export function drawText(draft, place) {
  const { dice } = draft;
  if (dice.chance(40)) return dice.pick(['plain', 'two words', '$$HOME', '$${KEPT}', 'a: b', '#1', 'né', '0440']);
  if (dice.chance(8)) return 'in ${COMPOSE_PROJECT_NAME}';
  const required = dice.chance(15) && drawRequiredUse(draft, place);
  if (required) return required;
  return dice.chance(10) ? `${drawUse(draft, place)} ${drawUse(draft, place)}` : drawUse(draft, place);
}

/** Draws a use of a variable whose value here is all that counts, as in an image. */
export function drawLocalChoice(draft, place, toValue = (text) => text.toLowerCase()) {
  const origins = draft.dice.pick([['env'], ['file'], ['file', 'env']]);
  const { name, here } = declareVariable(draft, place, toValue, origins);
  draft.writtenOut[name] = here;
  return `\${${name}${draft.dice.pick(['', ':?', ':-other'])}}`;
}
