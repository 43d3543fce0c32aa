import { Project } from './project';
import { bun, deno, miniflare, nodeOf } from './runtimes/programs';
import type { Report } from './runtimes/runner';
import { bundlePrograms, bundleWorker } from './runtimes/suite';

let project: Project;
let programs: string[];

beforeAll(async () => {
  project = new Project().install();
  programs = await bundlePrograms(project.root);
});

/** These need a `DecompressionStream` that reads on after gzip's first member, which the standard one refuses. */
const SECOND_MEMBER = [
  'streams/decompress.test.ts > %s are read #4',
  'streams/decompress.test.ts > the limit counts unpacked bytes, and little more of the source is taken',
];

function check(reports: Report[], known: string[]): void {
  const failures = reports.flatMap((report) => Object.entries(report.failures));
  expect(failures.filter(([title]) => !known.includes(title))).toEqual([]);
  for (const [, error] of failures) expect(error).toContain('INVALID_GZIP');
  expect(reports.flatMap(({ skipped }) => skipped).length).toBeLessThan(20);
  expect(reports.reduce((sum, { passed }) => sum + passed, 0)).toBeGreaterThan(1400);
}

test.each<[string, [string, ...string[]], string[]]>([
  ['Node 20', [nodeOf(20)], []],
  ['Node 22', [nodeOf(22)], []],
  ['Node 24', [nodeOf(24)], []],
  ['Bun', [...bun], []],
  // The tests look into /proc for files that were left open, which no narrower permission allows.
  ['Deno', [...deno, 'run', '--allow-all'], SECOND_MEMBER],
])("the runtime's tests pass on %s", (_name, command, known) => {
  const reports = programs.map((program) => JSON.parse(project.run(...command, program)));
  check(reports, known);
});

test("the runtime's tests pass on workerd", async () => {
  const server = await project.serve(...miniflare, await bundleWorker(project.root), 'nodejs_compat');
  check([await (await fetch(server.url)).json()], SECOND_MEMBER);
});
