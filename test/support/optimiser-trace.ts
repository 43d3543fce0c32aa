import { execFileSync } from 'node:child_process';

const FLAGS = [
  ...['--expose-gc', '--trace-opt', '--trace-deopt'],
  // Without this, V8 compiles and collects on other threads and by the clock, so that load changes the trace.
  '--predictable',
  // Without this, V8 drops the lines that a full pipe does not take.
  '--import=data:text/javascript,process.stdout._handle.setBlocking(true)',
];

/** Runs Node with `gc`, and gives V8's trace of what it optimised and dropped. Throws if the program fails. */
export function optimiserTrace(cwd: string, args: string[]): string {
  return execFileSync(process.execPath, [...FLAGS, ...args], { cwd, encoding: 'utf8', maxBuffer: Infinity });
}
