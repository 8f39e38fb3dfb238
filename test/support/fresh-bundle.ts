// Many tests run dist/. This rebuilds it if it is stale, before every run of the tests, however they were started.
import { execFileSync } from 'node:child_process';

function bundle() {
  execFileSync(process.execPath, ['scripts/bundle.ts', '--if-stale'], { stdio: 'inherit' });
}

export default function setup(project) {
  bundle();
  project.onTestsRerun(bundle);
}
