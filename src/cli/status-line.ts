import type { Progress } from '../core/logger.ts';
import { sum } from '../core/sum.ts';
import { formatBytes, plural } from '../core/wording.ts';

const REDRAW_MS = 100;
/** A step that ends sooner is not worth showing, and a rate over less time means little. */
const PATIENCE_MS = 1000;

interface CountedTask {
  label: string;
  unit: 'bytes' | 'devices';
  total: number;
  done: number;
  startedAt: number;
  isOver: boolean;
}

/** The line at the bottom of a terminal that says what a job is doing. Tasks of one kind that run together count as one. */
export class StatusLine {
  readonly #draw: (line: string) => void;
  #tasks: CountedTask[] = [];
  #step: { text: string; startedAt: number } | undefined;
  #timer: NodeJS.Timeout | undefined;

  constructor(draw: (line: string) => void) {
    this.#draw = draw;
  }

  /** Names the step that the job is at, which is shown with its time while nothing is counted. Empty text ends it. */
  setStep(text: string): void {
    if (text !== this.#step?.text) this.#step = text ? { text, startedAt: performance.now() } : undefined;
    this.#refresh();
  }

  /** Starts a task that counts up to `total`. */
  count(label: string, total: number, unit: CountedTask['unit']): Progress {
    const task = { label, unit, total, done: 0, startedAt: performance.now(), isOver: false };
    this.#tasks.push(task);
    this.#refresh();
    return {
      update(done) {
        task.done = done;
      },
      end: () => {
        Object.assign(task, { done: total, isOver: true });
        if (this.#tasks.every(({ isOver }) => isOver)) this.#tasks = [];
        this.#refresh();
      },
    };
  }

  #refresh(): void {
    if (this.#step || this.#tasks.length > 0)
      this.#timer ??= setInterval(() => this.#draw(this.#describe()), REDRAW_MS).unref();
    else {
      clearInterval(this.#timer);
      this.#timer = undefined;
      this.#draw('');
    }
  }

  #describe(): string {
    const now = performance.now();
    const oldest = this.#tasks.find(({ isOver }) => !isOver);
    if (oldest?.unit === 'devices') return `${oldest.done} of ${plural(oldest.total, 'device')} ${oldest.label}`;
    const readVerb = ({ label }: CountedTask): string => label.split(' ')[0] as string;
    const together = this.#tasks.filter((task) => oldest && readVerb(task) === readVerb(oldest));
    const [first] = together;
    if (first && now - first.startedAt >= PATIENCE_MS) {
      const [done, total] = [sum(together.map((task) => task.done)), sum(together.map((task) => task.total))];
      const rate = done / ((now - first.startedAt) / 1000);
      const pace = rate > 0 ? `, ${formatBytes(rate)}/s, ${formatSeconds((total - done) / rate)} left` : '';
      return `${formatBytes(done)} of ${formatBytes(total)}${pace}  ${together.length > 1 ? readVerb(first) : first.label}`;
    }
    const elapsed = now - (this.#step?.startedAt ?? now);
    return elapsed >= PATIENCE_MS ? `${formatSeconds(Math.floor(elapsed / 1000))}  ${this.#step?.text}` : '';
  }
}

function formatSeconds(seconds: number): string {
  return seconds < 90 ? `${Math.ceil(Math.max(seconds, 0))} s` : `${Math.round(seconds / 60)} min`;
}
