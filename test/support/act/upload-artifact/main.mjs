import { cpSync, existsSync, rmSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';

const { INPUT_NAME: name, INPUT_PATH: path, INPUT_OVERWRITE: overwrite, STAND_IN_ARTIFACTS: store } = process.env;
const kept = join(store, name);
if (/["\\/:<>|*?\r\n]/.test(name)) throw new Error(`The artifact name ${name} is not valid.`);
if (existsSync(kept) && overwrite !== 'true') throw new Error(`The run has an artifact named ${name}.`);
rmSync(kept, { recursive: true, force: true });
cpSync(path, statSync(path).isFile() ? join(kept, basename(path)) : kept, { recursive: true });
