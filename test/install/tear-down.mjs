import { rmSync } from 'node:fs';

export default function tearDown() {
  const folder = process.env.TABULON_INSTALL_FOLDER;
  if (process.env.TABULON_KEEP) console.log(`The projects are in ${folder}`);
  else rmSync(folder, { recursive: true, force: true });
}
