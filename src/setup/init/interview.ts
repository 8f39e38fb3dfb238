import type { Context } from '../../core/context.ts';
import { DeltashipError } from '../../core/errors.ts';
import { askQuestion, type Question } from '../../core/question.ts';

/** Gets the answer to something that `init` could not find out. `flag` is how to give it without being asked. */
export type Interview = (question: Question, flag: string) => Promise<string>;

/** Makes an interview that asks at a terminal. With `yes` it takes each suggestion, and fails where there is none. */
export function createInterview(yes: boolean, context: Context): Interview {
  return async (question, flag) => {
    const { text, choices = [], suggestion } = question;
    if (!yes && context.ask) return askQuestion(question, context);
    if (yes && suggestion) return suggestion;
    const message = `init has a question that it cannot ask here: ${text}${choices.length > 0 ? ` (${choices.join(', ')})` : ''}`;
    const way = suggestion ? `, or --yes to answer "${suggestion}"` : '';
    throw new DeltashipError('USAGE', message, `Add ${flag}${way}.${yes ? '' : ' At a terminal, it asks.'}`);
  };
}
