// As much of jest as the runtime's tests use, for places where jest cannot run. The matchers and mocks are jest's own.
import { expect } from 'expect';
import { ModuleMocker } from 'jest-mock';
import { NeedsNode } from './needs-node';

type Action = (...args: any[]) => unknown;
type Hook = 'beforeAll' | 'beforeEach' | 'afterEach' | 'afterAll';

interface Block extends Record<Hook, Action[]> {
  title: string;
  children: (Block | { title: string; action: Action })[];
}

export interface Report {
  passed: number;
  /** The titles of the tests that need what ./needs-node.ts stands in for. */
  skipped: string[];
  /** The error of each test that failed, by its title. */
  failures: Record<string, string>;
}

const TIME_LIMIT = 60_000;

const blockOf = (title: string): Block => ({
  title,
  children: [],
  beforeAll: [],
  beforeEach: [],
  afterEach: [],
  afterAll: [],
});
let current: Block;

function describe(title: string, declare: Action): void {
  const outer = current;
  outer.children.push((current = blockOf(title)));
  declare();
  current = outer;
}

const test = (title: string, action: Action) => void current.children.push({ title, action });

/** Gives `test` or `describe` its `each`. A case is known by its place in the table. */
const withEach = (declare: typeof test) =>
  Object.assign(declare, {
    each: (table: unknown[]) => (title: string, action: Action) => {
      const rows = table.every(Array.isArray) ? table : table.map((value) => [value]);
      rows.forEach((row, index) => declare(`${title} #${index}`, () => action(...row)));
    },
  });

const mocker = new ModuleMocker(globalThis);
Object.assign(globalThis, {
  describe: withEach(describe),
  test: withEach(test),
  expect,
  jest: {
    fn: mocker.fn.bind(mocker),
    spyOn: mocker.spyOn.bind(mocker),
    restoreAllMocks: mocker.restoreAllMocks.bind(mocker),
  },
});
for (const hook of ['beforeAll', 'beforeEach', 'afterEach', 'afterAll'] as const)
  globalThis[hook] = (action: Action) => void current[hook].push(action);

async function runAll(actions: Action[]): Promise<void> {
  for (const action of actions) {
    let timer;
    const late = new Promise((_, reject) => {
      timer = setTimeout(() => reject(new Error('it did not end')), TIME_LIMIT);
    });
    await Promise.race([(async () => action())(), late]).finally(() => clearTimeout(timer));
  }
}

async function runBlock(path: Block[], report: Report): Promise<void> {
  const block = path.at(-1)!;
  if (!block.children.length) throw new Error(`${block.title} has no tests`);
  await runAll(block.beforeAll);
  for (const child of block.children) {
    if ('children' in child) {
      await runBlock([...path, child], report);
      continue;
    }
    const title = [...path, child].map(({ title }) => title).join(' > ');
    try {
      await runAll([...path.flatMap(({ beforeEach }) => beforeEach), child.action]).finally(() =>
        runAll(path.flatMap(({ afterEach }) => afterEach)),
      );
      report.passed++;
    } catch (error: any) {
      if (error instanceof NeedsNode) report.skipped.push(title);
      else report.failures[title] = `${error}\n${error?.cause ?? ''}`.slice(0, 3000);
    }
  }
  await runAll(block.afterAll);
}

/** Loads each test file, and runs its tests. */
export async function runFiles(files: Record<string, () => Promise<unknown>>): Promise<Report> {
  const report: Report = { passed: 0, skipped: [], failures: {} };
  for (const [name, load] of Object.entries(files)) {
    const file = (current = blockOf(name));
    await load()
      .then(() => runBlock([file], report))
      .catch((error) => (report.failures[name] = String(error.stack)));
  }
  return report;
}
