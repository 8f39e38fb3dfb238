import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DECODERS } from './build-decoder.ts';

const SOURCES = 'device/module';
const FIRST = 'head.sh';
const LAST = 'main.sh';

/** A jq program becomes a shell variable: `plan.jq` is `$PLAN_JQ`. */
function readPart(name: string): string {
  const text = readFileSync(join(SOURCES, name), 'utf8');
  if (!name.endsWith('.jq')) return text;
  return `${name.toUpperCase().replace(/\W/g, '_')}='\n${text.replaceAll("'", "'\\''")}'\n`;
}

/** The decoders become comments in base64, which `decoder.sh` unpacks, and a constant that lists their digests. */
function packDecoders(): { digests: string; comments: string } {
  const decoders = Object.entries(DECODERS).map(([name, path]) => ({ name, bytes: readFileSync(path) }));
  const digests = decoders.map(({ name, bytes }) => `${name}:${createHash('sha256').update(bytes).digest('hex')}`);
  const lines = decoders.map(({ name, bytes }) => bytes.toString('base64').replace(/.{1,1024}/g, `#${name} $&\n`));
  return {
    digests: `DECODER_DIGESTS='${digests.join(' ')}'\n`,
    comments: `# The decoder for each kind of device, built from device/decoder.\n${lines.join('')}`,
  };
}

/** Joins the update module's sources into the one file that a device needs. All but the last only define things. */
export function joinModule(): void {
  const middle = readdirSync(SOURCES).filter((name) => name !== FIRST && name !== LAST);
  const [first, ...rest] = [FIRST, ...middle.sort(), LAST].map(readPart);
  const notice = `# This file is made by "npm run bundle" from the files in ${SOURCES}.\n`;
  const { digests, comments } = packDecoders();
  writeFileSync('device/deltaship', [first, notice, digests, ...rest, comments].join('\n'), { mode: 0o755 });
}
