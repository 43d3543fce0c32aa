// Times contenders against each other. Each has a process of its own, and they take short turns, so that a busy
// moment of the machine falls on all of them.
import { fork, spawnSync } from 'node:child_process';
import { availableParallelism } from 'node:os';

const WARM_UP_ROUNDS = 2;
/** A contender that takes this long for one run gets fewer rounds, unless it is one of the first two. */
const SLOW_SECONDS = 0.35;
const SLOW_ROUNDS = 1;

const digests = new Map();

/** On a shared machine one core can be much slower than another for minutes, so a round keeps to one where it can. */
function pin(child, round) {
  const core = (round + WARM_UP_ROUNDS) % availableParallelism();
  // This moves the main thread alone: the collector's and the compiler's keep every core.
  if (process.platform === 'linux')
    spawnSync('taskset', ['--cpu-list', '--pid', String(core), String(child.pid)]);
}

function answerOf(child) {
  return new Promise((resolve, reject) => {
    const fail = () => reject(new Error(`${child.spawnargs.slice(2).join(' ')} failed`));
    child.once('exit', fail).once('message', (answer) => {
      child.off('exit', fail);
      resolve(answer);
    });
  });
}

/** Checks that all give the values that any before them gave, and then gives each one's seconds, round by round. */
export async function race({ job, timing }, set, contenders, roundCount) {
  const children = contenders.map((name) =>
    fork(new URL('measure.mjs', import.meta.url), [job, name, set], { execArgv: ['--expose-gc'] }),
  );
  const timings = new Map(contenders.map((name) => [name, []]));
  try {
    const values = `${['rows', 'count', 'small'].includes(job) ? job : 'records'} ${set}`;
    (await Promise.all(children.map(answerOf))).forEach((digest, index) => {
      if (!digests.has(values)) digests.set(values, digest);
      if (digests.get(values) !== digest)
        throw new Error(`${job} ${set}: ${contenders[index]} gives other values than the rest`);
    });

    const rounds = contenders.map(() => roundCount);
    for (let round = -WARM_UP_ROUNDS; round < roundCount; round++) {
      for (const [index, child] of children.entries()) {
        if (round >= rounds[index]) continue;
        pin(child, round);
        child.send(timing);
        const seconds = await answerOf(child);
        if (round >= 0) timings.get(contenders[index]).push(seconds);
        else if (seconds > SLOW_SECONDS && index > 1) rounds[index] = SLOW_ROUNDS;
      }
    }
  } finally {
    for (const child of children) child.kill();
  }
  return timings;
}
