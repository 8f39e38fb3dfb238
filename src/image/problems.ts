import { posix } from 'node:path';
import * as z from 'zod/mini';
import { parseConfig } from './documents.ts';
import type { Image } from './image.ts';
import { type ImageFile, LayeredFiles } from './layered-files.ts';
import { formatPlatform, type Platform } from './platform.ts';
import { nameForeignTarget, parseShebang } from './program-format.ts';

/** A reason why an image that can be shipped will not work on a device. */
export interface ImageProblem {
  code: 'IMAGE_WRONG_PROGRAM' | 'IMAGE_TOO_MANY_LAYERS' | 'IMAGE_PLATFORM_BLANK';
  message: string;
  hint: string;
}

/** How a service uses an image. */
export interface ImageUse {
  /** Starts each message, as in "The image of web". */
  label: string;
  /** The service's own `entrypoint` and `command`, as words, where it has them. */
  entrypoint?: string[];
  command?: string[];
}

/** The most layers that Docker's classic image store stacks. */
const MAX_DOCKER_LAYERS = 125;
const DEFAULT_PATH = '/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin';
const MAX_PROGRAM_DEPTH = 4;
const SHELL = /^(ba|da|a)?sh$/;
/** The programs that only start the command after their own options. */
const LAUNCHER = /^(env|tini(-static)?|dumb-init|catatonit|docker-init)$/;

const words = z.nullish(z.array(z.string()));
const startSchema = z.object({
  config: z.object({ Entrypoint: words, Cmd: words, Env: words, WorkingDir: z.nullish(z.string()) }),
});

/**
 * Finds why an image would not load or start on a device. It fetches nothing, and looks for programs only in the layers
 * that the store already has. So call it once the job has loaded those that it ships.
 */
export async function findImageProblems(image: Image, device: Platform, use: ImageUse): Promise<ImageProblem[]> {
  const problems: ImageProblem[] = [];
  const { os, architecture } = parseConfig(image.config, use.label).platform;
  const lacks = [!os && 'no operating system', !architecture && 'no architecture'].filter(Boolean).join(' and ');
  if (lacks) {
    problems.push({
      code: 'IMAGE_PLATFORM_BLANK',
      message: `${use.label} names ${lacks}, and is taken to be for ${formatPlatform(device)}.`,
      hint: 'A device may refuse it. Build it again with --platform.',
    });
  }
  if (image.layers.length > MAX_DOCKER_LAYERS) {
    problems.push({
      code: 'IMAGE_TOO_MANY_LAYERS',
      message: `${use.label} has ${image.layers.length} layers, and Docker's classic image store loads at most ${MAX_DOCKER_LAYERS}.`,
      hint: 'Join steps of its Dockerfile, or copy the result into a new stage.',
    });
  }
  for await (const { path, head } of device.os === 'linux' ? listStartedPrograms(image, use) : []) {
    const target = nameForeignTarget(head, device);
    if (!target) continue;
    const platform = formatPlatform(device);
    problems.push({
      code: 'IMAGE_WRONG_PROGRAM',
      message: `${use.label} starts ${JSON.stringify(path)}, a program for ${target}, which a ${platform} device cannot run.`,
      hint: `Compile it for ${platform}, and check the --platform of each FROM in its Dockerfile.`,
    });
    break;
  }
  return problems;
}

/** Lists the files that a container runs as it starts, as far as that can be told without running them. */
async function* listStartedPrograms(image: Image, use: ImageUse): AsyncGenerator<ImageFile> {
  const config = startSchema.safeParse(JSON.parse(new TextDecoder().decode(image.config))).data?.config ?? {};
  const files = new LayeredFiles(image.layers);
  const searchPath = config.Env?.findLast((entry) => entry.startsWith('PATH='))?.slice('PATH='.length) ?? DEFAULT_PATH;

  async function findProgram(name: string): Promise<ImageFile | undefined> {
    for (const folder of name.includes('/') ? [''] : searchPath.split(':')) {
      const file = await files.find(posix.resolve('/', config.WorkingDir ?? '', folder, name));
      if (file) return file;
    }
    return undefined;
  }

  async function* visit([name, ...args]: string[], depth: number): AsyncGenerator<ImageFile> {
    if (!name || depth > MAX_PROGRAM_DEPTH) return;
    const file = await findProgram(name);
    if (file) yield file;
    const interpreter = file && parseShebang(file.head);
    if (interpreter) yield* visit(interpreter, depth + 1);
    // An entrypoint script usually ends by running its arguments.
    yield* visit(interpreter ? args : findInnerCommand(posix.basename(name), args), depth + 1);
  }

  // An entrypoint of the service's own drops the image's command too.
  const command = use.command ?? (use.entrypoint ? [] : (config.Cmd ?? []));
  yield* visit([...(use.entrypoint ?? config.Entrypoint ?? []), ...command], 0);
}

/** Gives the command that a shell or a launcher starts with these arguments, or none for any other program. */
function findInnerCommand(program: string, args: string[]): string[] {
  const isShellForm = SHELL.test(program) && /^-[a-z]*c$/.test(args[0] ?? '');
  if (!isShellForm && !LAUNCHER.test(program)) return [];
  const rest = isShellForm ? (args[1]?.match(/[^\s;&|]+/g) ?? []) : args;
  const start = rest.findIndex((word) => !/^(-|\w+=|exec$)/.test(word));
  return start < 0 ? [] : rest.slice(start);
}
