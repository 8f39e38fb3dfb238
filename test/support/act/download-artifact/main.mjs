import { cpSync, globSync } from 'node:fs';
import { join } from 'node:path';

const { INPUT_PATTERN: pattern, INPUT_PATH: path, STAND_IN_ARTIFACTS: store } = process.env;
const merges = process.env['INPUT_MERGE-MULTIPLE'] === 'true';
for (const name of globSync(pattern, { cwd: store }))
  cpSync(join(store, name), merges ? path : join(path, name), { recursive: true });
