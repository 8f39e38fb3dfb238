import { isDeepStrictEqual } from 'node:util';
import { listRunning, play } from './world.ts';

/** Plays a scenario, and throws with the scenario and its trace if a rule was broken. Gives what `play` gives. */
export async function checkScenario(scenario, releases) {
  const played = await play(scenario, releases);
  const { violations, trace } = played;
  if (scenario.compares) {
    const spare = ({ jobs, ...phase }) => ({
      ...phase,
      jobs: jobs.map(({ killAt, killAtWrite, fault, ...job }) => job),
    });
    const unbroken = await play({ ...scenario, phases: scenario.phases.map(spare) }, releases);
    violations.push(...unbroken.violations, ...compareEnds(scenario, played, unbroken));
    trace.push('Unbroken:', ...unbroken.trace);
  }
  if (violations.length === 0) return played;
  const { devices, phases, ...rest } = scenario;
  const lines = [rest, ...devices, ...phases].map((each) => JSON.stringify(each));
  const again = `To run it alone: SIMULATION_SEEDS=${scenario.seed} npm run test:simulation`;
  throw new Error([...violations, again, 'Scenario:', ...lines, 'Trace:', ...trace].join('\n'));
}

/** Holds a job that was cut short and run again to the end of one that was not. */
function compareEnds({ devices }, repeated, unbroken) {
  const [ours, theirs] = [repeated, unbroken].map(({ server, jobs }) => {
    const { error } = jobs.at(-1).runs.at(-1);
    return { succeeds: !error, running: listRunning(server), error };
  });
  // Running a job again retries the devices that failed, and corrects a stale inventory, so it may get further.
  const hasFailure = unbroken.server.deployments.some(({ statistics }) => statistics.failure > 0);
  if ((hasFailure || !theirs.succeeds) && devices.some(({ recovers, claims }) => recovers || claims !== undefined))
    return [];
  // Where a rollout is stopped, how far it had got is a matter of timing.
  if (theirs.error?.result?.outcome?.notSent > 0 || /limit is/.test(theirs.error?.message)) {
    return ours.succeeds ? ['repeat: succeeds where the unbroken job is stopped'] : [];
  }
  if (ours.succeeds !== theirs.succeeds)
    return [`repeat: ends with ${ours.error?.code}, and not ${theirs.error?.code}`];
  if (isDeepStrictEqual(ours.running, theirs.running)) return [];
  return [`repeat: leaves ${JSON.stringify(ours.running)}, and not ${JSON.stringify(theirs.running)}`];
}
