// Times contenders against each other in processes that have done nothing before.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { udsvSchema } from './contenders/peers.mjs';
import { loadSet } from './sets/index.mjs';

const script = fileURLToPath(new URL('first-run.cjs', import.meta.url));

/** Checks that all give the same values, and then gives each one's seconds, round by round. */
export async function raceFresh({ megabytes }, name, contenders, roundCount) {
  const set = await loadSet(name, megabytes);
  const task = { model: set.model, schema: udsvSchema(set), path: megabytes && set.path };
  const run = (contender, wantsDigest) =>
    JSON.parse(execFileSync(process.execPath, [script, JSON.stringify({ ...task, contender, wantsDigest })]));

  if (new Set(contenders.map((contender) => run(contender, true).digest)).size > 1)
    throw new Error(`${name}: ${contenders.join(' and ')} give different values`);
  const timings = new Map(contenders.map((contender) => [contender, []]));
  for (let round = 0; round < roundCount; round++)
    for (const contender of contenders) timings.get(contender).push(run(contender, false).seconds);
  return timings;
}
