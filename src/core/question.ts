import type { Context } from './context.ts';
import { asDeltashipError, DeltashipError } from './errors.ts';

/** Something to ask the user. */
export interface Question {
  text: string;
  /** The only answers that count. The start of one will do, or its number. */
  choices?: string[];
  /** What an empty answer means. */
  suggestion?: string;
  /** Throws if an answer cannot be used. The user is told why, and asked again. */
  check?(answer: string): unknown;
}

const MAX_CHOICES_IN_A_LINE = 60;

/** Asks until there is an answer that can be used, and fails if the user cancels. */
export async function askQuestion(question: Question, { ask, log }: Context): Promise<string> {
  const { text, choices = [], suggestion, check } = question;
  const isListed = choices.join(', ').length > MAX_CHOICES_IN_A_LINE;
  if (isListed) for (const [index, choice] of choices.entries()) log.info(`  ${index + 1}. ${choice}`);
  const options = choices.length > 0 ? ` (${isListed ? `1 to ${choices.length}` : choices.join(', ')})` : '';
  for (;;) {
    const typed = await ask?.(`${text}${options}${suggestion ? ` [${suggestion}]` : ''}`);
    if (typed === undefined)
      throw new DeltashipError('INTERRUPTED', 'Nothing was changed.', 'Run it again when you are ready.');
    const given = typed.trim() || suggestion;
    const answer = given && choices.length > 0 ? findChoice(given, choices) : given;
    try {
      if (!answer) throw new DeltashipError('USAGE', 'That is no answer.', 'Type one, or press Ctrl-C to stop.');
      await check?.(answer);
      return answer;
    } catch (error) {
      const { message, hint } = asDeltashipError(error);
      log.warn(`${message} ${hint}`);
    }
  }
}

function findChoice(given: string, choices: string[]): string | undefined {
  if (choices.includes(given)) return given;
  if (/^\d+$/.test(given)) return choices[Number(given) - 1];
  const [first, second] = choices.filter((choice) => choice.toLowerCase().startsWith(given.toLowerCase()));
  return second ? undefined : first;
}
