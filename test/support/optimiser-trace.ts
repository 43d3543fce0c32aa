import { execFileSync } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

// Without `--predictable`, V8 compiles and collects on other threads and by the clock, so that load changes the trace.
const FLAGS = ['--predictable', '--expose-gc', '--trace-opt', '--trace-deopt'];

/** Runs Node with `gc`, and gives V8's trace of what it optimised and dropped. The program may report on `stderr`. */
export function optimiserTrace(cwd: string, args: string[]): { trace: string; report: string } {
  const folder = mkdtempSync(join(tmpdir(), 'tabulon-trace-'));
  const paths = [join(folder, 'trace'), join(folder, 'report')];
  // Files, as V8 drops what a full pipe does not take.
  const files = paths.map((path) => openSync(path, 'w'));
  try {
    execFileSync(process.execPath, [...FLAGS, ...args], { cwd, stdio: ['ignore', ...files] });
    const [trace, report] = paths.map((path) => readFileSync(path, 'utf8'));
    return { trace, report };
  } catch (cause) {
    throw new Error(readFileSync(paths[1], 'utf8'), { cause });
  } finally {
    files.forEach((file) => closeSync(file));
    rmSync(folder, { recursive: true });
  }
}
