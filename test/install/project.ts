import { cpSync, mkdtempSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { version } from '../../package.json';
import { type Server, startServer } from './server';
import { run, writeFiles } from './shell';

/** The folder of this run, which is removed at its end. No `node_modules` lies above it. */
export const temporary = process.env.TABULON_INSTALL_FOLDER!;

const packed = (name: string) => join(temporary, 'packed', `${name}-${version}.tgz`);

/** The packages as they are built in this checkout. */
export const tarballs = {
  tabulon: packed('tabulon'),
  codegen: packed('tabulon-codegen'),
  decorators: packed('tabulon-decorators'),
};

/** A user's project, in a new folder. */
export class Project {
  readonly root = mkdtempSync(join(temporary, 'project-'));

  constructor(files: Record<string, string | object> = {}) {
    this.write({ 'package.json': {}, ...files });
  }

  /** A project that starts as a copy of a folder, less what is installed there. */
  static copyOf(folder: string): Project {
    const project = new Project();
    cpSync(folder, project.root, { recursive: true, filter: (path) => !path.endsWith('node_modules') });
    return project;
  }

  path(name: string): string {
    return join(this.root, name);
  }

  read(name: string): string {
    return readFileSync(this.path(name), 'utf8');
  }

  write(files: Record<string, string | object>): void {
    writeFiles(this.root, files);
  }

  /** Installs the tarballs, the project's own dependencies and these packages, with npm. */
  install(...packages: string[]): this {
    this.run('npm', 'install', ...Object.values(tarballs), ...packages);
    return this;
  }

  run(command: string, ...args: string[]): string {
    return run(this.root, command, ...args);
  }

  /** Starts a server. It gets a free port in `PORT`, and in place of `{port}` in its arguments. */
  serve(command: string, ...args: string[]): Promise<Server> {
    return startServer(this.root, command, args);
  }
}
