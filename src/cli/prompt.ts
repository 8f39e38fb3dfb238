import { sanitizeLine } from '../core/line-logger.ts';

/** Asks for a line on the terminal. Ctrl-C and the end of input give nothing. */
export async function askOnTerminal(question: string): Promise<string | undefined> {
  const prompt = (await import('node:readline')).createInterface({ input: process.stdin, output: process.stderr });
  try {
    const answer = await new Promise<string | undefined>((resolve) => {
      for (const event of ['close', 'SIGINT']) prompt.once(event, () => resolve(undefined));
      prompt.question(`${sanitizeLine(question)} `, resolve);
    });
    if (answer === undefined) process.stderr.write('\n');
    return answer;
  } finally {
    prompt.close();
  }
}

/** Asks a question on the terminal, and says whether the answer was yes. */
export async function confirmOnTerminal(question: string): Promise<boolean> {
  return /^y(es)?$/i.test((await askOnTerminal(`${question} [y/N]`))?.trim() ?? '');
}
