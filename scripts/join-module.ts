import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const SOURCES = 'device/module';
const FIRST = 'head.sh';
const LAST = 'main.sh';

/** A jq program becomes a shell variable: `plan.jq` is `$PLAN_JQ`. */
function readPart(name: string): string {
  const text = readFileSync(join(SOURCES, name), 'utf8');
  if (!name.endsWith('.jq')) return text;
  return `${name.toUpperCase().replace(/\W/g, '_')}='\n${text.replaceAll("'", "'\\''")}'\n`;
}

/** Joins the update module's sources into the one file that a device needs. All but the last only define things. */
export function joinModule(): void {
  const middle = readdirSync(SOURCES).filter((name) => name !== FIRST && name !== LAST);
  const [first, ...rest] = [FIRST, ...middle.sort(), LAST].map(readPart);
  const notice = `# This file is made by "npm run bundle" from the files in ${SOURCES}.\n`;
  writeFileSync('device/deltaship', [first, notice, ...rest].join('\n'), { mode: 0o755 });
}
