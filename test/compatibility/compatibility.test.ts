import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ScratchProject } from '../codegen/scratch-project';

const releases = join(__dirname, 'releases');

describe.each(readdirSync(releases))('a project of release %s', (version) => {
  let project: ScratchProject;
  let compilerOutput: string;

  function expectAllChecksToPass(): void {
    const { stdout, stderr, status } = project.node(['out/main.js'], { TZ: 'America/St_Johns' });
    expect(stderr).toBe('');
    expect(stdout).toBe(project.read('output.txt'));
    expect(status).toBe(0);
  }

  beforeAll(() => {
    project = new ScratchProject({});
    cpSync(join(releases, version), project.root, { recursive: true });
    compilerOutput = project.compileWith('typescript');
  });

  test('compiles', () => {
    expect(compilerOutput).toBe('');
  });

  test('runs with the modules that the release generated, and reads the files that it wrote', () => {
    expectAllChecksToPass();
  });

  test('does the same once it is generated again', () => {
    expect(project.diagnostics()).toEqual([]);
    expect(project.compile()).toBe('');
    expectAllChecksToPass();
  });
});
