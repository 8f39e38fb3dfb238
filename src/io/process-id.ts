import { readFile, readlink } from 'node:fs/promises';

/** Where the start time stands in /proc/PID/stat, counted from the field after the program's name. */
const START_TIME_FIELD = 19;

/** Describes this process so that `isRunning` can find it. The text is empty on a system that has no /proc. */
export async function describeThisProcess(): Promise<string> {
  const [table, start] = await Promise.all([identifyProcessTable(), readStartTime(String(process.pid))]);
  return table && start ? `${table} ${process.pid} ${start}` : '';
}

/** Says whether a described process still runs. It gives nothing for one of another machine, container or boot. */
export async function isRunning(description: string): Promise<boolean | undefined> {
  const [, table, pid, start] = /^(\S+) (\d+) (\d+)$/.exec(description) ?? [];
  if (!pid || table !== (await identifyProcessTable())) return undefined;
  // The start time tells the process from a later one that was given its id.
  const actual = await readStartTime(pid);
  if (actual) return actual === start;
  try {
    process.kill(Number(pid), 0);
    return undefined;
  } catch (error) {
    // /proc may hide the processes of other users.
    return (error as NodeJS.ErrnoException).code === 'ESRCH' ? false : undefined;
  }
}

function identifyProcessTable(): Promise<string | undefined> {
  return Promise.all([readFile('/proc/sys/kernel/random/boot_id', 'utf8'), readlink('/proc/self/ns/pid')]).then(
    ([boot, namespace]) => `${boot.trim()}/${namespace}`,
    () => undefined,
  );
}

async function readStartTime(pid: string): Promise<string | undefined> {
  const status = await readFile(`/proc/${pid}/stat`, 'utf8').catch(() => '');
  return status.slice(status.lastIndexOf(')') + 2).split(' ')[START_TIME_FIELD];
}
