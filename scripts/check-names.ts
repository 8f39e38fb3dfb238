// Fails if two types in src share a name, or if an export has no comment that says what it is.
import { globSync, readFileSync } from 'node:fs';

const problems: string[] = [];
const typeFiles = new Map<string, string>();

for (const file of globSync('src/**/*.ts')) {
  const text = readFileSync(file, 'utf8');
  for (const [, name = ''] of text.matchAll(/^(?:export )?(?:interface|type|class) (\w+)/gm)) {
    if (typeFiles.has(name)) problems.push(`${name} is a type in both ${typeFiles.get(name)} and ${file}.`);
    typeFiles.set(name, file);
  }
  for (const [, name] of text.matchAll(
    /(?<!\*\/\n)^export (?:async )?(?:function\*?|interface|type|class|const) (\w+)/gm,
  )) {
    problems.push(`${name} in ${file} has no comment.`);
  }
}

for (const problem of problems) console.error(problem);
process.exitCode = problems.length > 0 ? 1 : 0;
