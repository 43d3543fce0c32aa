// Runs the mutation property on new seeds: `npm run fuzz -- [minutes] [first seed]`.
// Each seed runs in a child process, so that a hang is caught too.
import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { mutationProperty } from './mutation';

const CASES = 5000;
const HANG_MILLISECONDS = 180_000;

if (process.env.FUZZ_SEED) {
  fc.assert(mutationProperty, { seed: Number(process.env.FUZZ_SEED), numRuns: CASES });
} else {
  const [minutes = 10, first = Date.now() % 1e9] = process.argv.slice(2).map(Number);
  let seed = first;
  for (const end = Date.now() + minutes * 60_000; Date.now() < end; seed++) {
    const env = { ...process.env, FUZZ_SEED: String(seed) };
    const { status, error } = spawnSync(process.execPath, [...process.execArgv, process.argv[1]], {
      env,
      stdio: 'inherit',
      timeout: HANG_MILLISECONDS,
    });
    if (status === 0) continue;
    console.error(`Seed ${seed} ${error ? 'hangs' : 'fails'}.`);
    process.exit(1);
  }
  console.log(`${(seed - first) * CASES} cases from seed ${first}: nothing found.`);
}
