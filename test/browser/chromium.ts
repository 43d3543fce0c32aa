import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Browser, chromium } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];

/** Starts the browser that `TABULON_CHROMIUM` names, or else the first on the PATH. */
export function launchChromium(): Promise<Browser> {
  const folders = process.env.PATH!.split(delimiter);
  const executablePath =
    process.env.TABULON_CHROMIUM ??
    NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path));
  if (!executablePath) throw new Error('Chromium is not on the PATH: install it, or set TABULON_CHROMIUM');
  return chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
}
