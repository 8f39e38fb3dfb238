import type { Context } from '../../core/context.ts';
import { DeltashipError } from '../../core/errors.ts';
import { askQuestion, type Question } from '../../core/question.ts';
import { listSome } from '../../core/wording.ts';

/** Gets the answer to something that `init` could not find out. `flag` is how to give it without being asked. */
export type Interview = (question: Question, flag: string) => Promise<string>;

/** Makes an interview that asks at a terminal. With `yes` it takes each suggestion, and fails where there is none. */
export function createInterview(yes: boolean, context: Context): Interview {
  return async (question, flag) => {
    const { text, choices = [], suggestion } = question;
    if (!yes && context.ask) return askQuestion(question, context);
    if (yes && suggestion) return suggestion;
    const hint = `Add ${flag}${choices.length > 0 ? `, such as ${listSome(choices)}` : ''}.`;
    const way = suggestion ? ` With --yes, the answer is "${suggestion}".` : '';
    throw new DeltashipError('USAGE', `init has a question that it cannot ask here: ${text}`, hint + way);
  };
}
