// Makes the folder that holds every project of a run, and packs the built packages into it, once.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { findNode } from '../../scripts/find-node.mjs';
import { installFolder } from '../../scripts/install-folder.mjs';

export default function setUp({ rootDir }) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'tabulon-install-')));
  const packed = join(folder, 'packed');
  process.env.TABULON_INSTALL_FOLDER = folder;
  mkdirSync(packed);
  for (const major of [20, 22, 24]) process.env[`TABULON_NODE_${major}`] = findNode(major);
  installFolder(join(import.meta.dirname, 'runtimes'));
  execFileSync('npm', ['pack', '--workspaces', '--pack-destination', packed], {
    cwd: rootDir,
    stdio: 'pipe',
  });
}
