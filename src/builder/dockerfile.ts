import { posix } from 'node:path';

/** One stage of a Dockerfile, as far as it takes files from somewhere. */
interface Stage {
  /** Its position, and its name if it has one. */
  names: string[];
  /** The stages and images that it starts from or copies from. */
  needs: string[];
  /** The patterns of what it takes from the context. */
  sources: string[];
}

/**
 * Lists the patterns of the files that a Dockerfile takes from its context to build `target`, or else its last stage.
 * `.` stands for all, and a variable for any text.
 */
export function listCopiedPatterns(dockerfile: string, target: string | undefined): string[] {
  const stages = parseStages(dockerfile);
  const findStage = (name: string): Stage | undefined => stages.find(({ names }) => names.includes(name.toLowerCase()));
  const used = new Set([target ? findStage(target) : stages.at(-1)]);
  for (const stage of used) {
    // A variable may name any stage.
    for (const name of stage?.needs ?? [])
      for (const each of name.includes('$') ? stages : [findStage(name)]) used.add(each);
  }
  const patterns = [...used].flatMap((stage) => stage?.sources ?? []);
  return [...new Set(patterns.map((pattern) => cleanPattern(pattern.replace(/[^/]*\$.*/, '*'))))];
}

/** Writes a path or pattern as Docker compares it: from the context's root, with no dots or slashes to spare. */
export function cleanPattern(pattern: string): string {
  return posix.normalize(`/${pattern}`).replace(/^\/|\/$/g, '') || '.';
}

function parseStages(dockerfile: string): Stage[] {
  const stages: Stage[] = [];
  for (const line of listInstructions(dockerfile)) {
    const [, keyword = '', flagText = '', rest = ''] = /^(\w+)\s+((?:--\S+\s+)*)(.*)/.exec(line) ?? [];
    const [flags, words, stage] = [flagText.split(/\s+/), splitWords(rest), stages.at(-1)];
    if (/^FROM$/i.test(keyword)) {
      const names = [String(stages.length), ...words.slice(2, 3).map((name) => name.toLowerCase())];
      stages.push({ names, needs: words.slice(0, 1), sources: [] });
    } else if (stage && /^(COPY|ADD)$/i.test(keyword)) {
      const from = readSetting(flags, '--from');
      if (from) stage.needs.push(from);
      else stage.sources.push(...words.slice(0, -1).filter((word) => !/^(<<|\w+:\/\/|git@)/.test(word)));
    } else if (stage && /^RUN$/i.test(keyword)) {
      for (const flag of flags.filter((each) => each.startsWith('--mount='))) addMount(stage, flag);
    }
  }
  return stages;
}

function addMount(stage: Stage, flag: string): void {
  const fields = flag.slice('--mount='.length).split(',');
  const from = readSetting(fields, 'from');
  if (from) stage.needs.push(from);
  else if ((readSetting(fields, 'type') ?? 'bind') === 'bind')
    stage.sources.push(readSetting(fields, 'source') ?? readSetting(fields, 'src') ?? '.');
}

function readSetting(settings: string[], name: string): string | undefined {
  return settings.find((each) => each.startsWith(`${name}=`))?.slice(name.length + 1);
}

/** Gives each instruction as one line, without comments and the bodies of here-documents. */
function listInstructions(dockerfile: string): string[] {
  const lines = dockerfile
    .replace(/^[ \t]*#.*\n?/gm, '')
    .replace(/\\[ \t]*\n\s*/g, ' ')
    .split('\n')
    .map((line) => line.trim());
  const instructions: string[] = [];
  for (let at = 0; at < lines.length; at++) {
    const line = lines[at] as string;
    instructions.push(line);
    for (const [, end = ''] of line.matchAll(/<<-?["']?(\w+)/g)) at = Math.max(at, lines.indexOf(end, at + 1));
  }
  return instructions;
}

/** Splits arguments that are written as words, or as a JSON array. */
function splitWords(text: string): string[] {
  const words = text.match(/^\[\s*"/.test(text) ? /"(?:[^"\\]|\\.)*"/g : /"[^"]*"|\S+/g) ?? [];
  return words.map((word) => word.replace(/^"(.*)"$/, '$1'));
}
