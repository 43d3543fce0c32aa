import { spawnSync, type SpawnSyncReturns } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { formatDiagnostic, generate, type GenerateOptions, type GenerateResult } from '@tabulon/codegen';

export const repository = join(__dirname, '../..');

const folders: string[] = [];
afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** A user's project. It lies inside the repository, so that it finds the built packages. */
export class ScratchProject {
  readonly root: string;

  constructor(files: Record<string, string>, compilerOptions: object = {}, manifest: object = {}) {
    mkdirSync(join(repository, '.tmp'), { recursive: true });
    this.root = mkdtempSync(join(repository, '.tmp', 'project-'));
    folders.push(this.root);
    const defaults = {
      target: 'es2022',
      module: 'node20',
      lib: ['es2022'],
      types: [],
      strict: true,
      skipLibCheck: true,
    };
    this.write({
      'package.json': JSON.stringify(manifest),
      'tsconfig.json': JSON.stringify({
        compilerOptions: { ...defaults, ...compilerOptions },
        include: ['src'],
      }),
      ...files,
    });
  }

  path(name: string): string {
    return join(this.root, name);
  }

  read(name: string): string {
    return readFileSync(this.path(name), 'utf8');
  }

  write(files: Record<string, string>): void {
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(dirname(this.path(name)), { recursive: true });
      writeFileSync(this.path(name), text);
    }
  }

  addFixtures(): this {
    cpSync(join(__dirname, 'fixtures'), this.path('src'), { recursive: true });
    return this;
  }

  generate(options: GenerateOptions = {}): GenerateResult {
    return generate({ cwd: this.root, ...options });
  }

  /** Generates, and gives the diagnostics as the command prints them. */
  diagnostics(): string[] {
    return this.generate().diagnostics.map((diagnostic) => formatDiagnostic(diagnostic, this.root));
  }

  /** Loads one of its modules into the test, compiled by ts-jest. */
  load(name: string): any {
    return jest.requireActual(this.path(name));
  }

  node(args: string[], env: NodeJS.ProcessEnv = {}): SpawnSyncReturns<string> {
    const options = { cwd: this.root, encoding: 'utf8', timeout: 100_000 } as const;
    return spawnSync(process.execPath, args, {
      ...options,
      env: { ...process.env, FORCE_COLOR: '0', ...env },
    });
  }

  /** Gives what the compiler prints. It is TypeScript 7, which takes a tenth of the time of 6. */
  compile(...flags: string[]): string {
    return this.compileWith('typescript-7', ...flags);
  }

  compileWith(compiler: 'typescript' | 'typescript-7', ...flags: string[]): string {
    const command = join(repository, 'node_modules', compiler, 'bin/tsc');
    const { stdout, stderr } = this.node([command, '-p', '.', '--pretty', 'false', ...flags]);
    return stdout + stderr;
  }
}

/** A module that imports the decorators on its first line. */
export function model(body: string): string {
  const names =
    'Converter, converters, ExtraFields, FieldName, FieldOrder, FieldPrefix, Ignore, TabularRecord';
  return `import { ${names} } from 'tabulon';\n${body}\n`;
}
