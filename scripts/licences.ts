import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** Gathers the licences of the packages that some bundled files belong to. */
export function collectLicences(files: string[]): string {
  const folders = new Set(files.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []));
  const notices = [...folders].map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const texts = readdirSync(folder)
      .filter((each) => /^(licen[sc]e|copying|notice)/i.test(each))
      .sort();
    const body = texts.map((each) => readFileSync(join(folder, each), 'utf8').replaceAll('\r\n', '\n').trim());
    return [`${name} ${version} (${license})`, ...body].join('\n\n');
  });
  return `${['These packages are part of the bundle.', ...[...new Set(notices)].sort()].join(`\n\n${'-'.repeat(80)}\n\n`)}\n`;
}
