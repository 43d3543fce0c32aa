import { existsSync, mkdtempSync, readdirSync, readlinkSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const onLinux = process.platform === 'linux' ? test : test.skip;

/** Gives each test an empty folder, and checks that it leaves nothing open there. */
export function useScratch(): (name?: string) => string {
  let folder: string;
  beforeEach(() => void (folder = realpathSync(mkdtempSync(join(tmpdir(), 'tabulon-')))));
  afterEach(() => {
    const open = openFiles().filter((path) => path.startsWith(folder));
    rmSync(folder, { recursive: true });
    expect(open).toEqual([]);
  });
  return (name = '') => join(folder, name);
}

function openFiles(): string[] {
  if (!existsSync('/proc/self/fd')) return [];
  return readdirSync('/proc/self/fd').flatMap((descriptor) => {
    try {
      return readlinkSync(`/proc/self/fd/${descriptor}`);
    } catch {
      return [];
    }
  });
}

export async function collect(chunks: AsyncIterable<Uint8Array>): Promise<Buffer> {
  const kept: Uint8Array[] = [];
  for await (const chunk of chunks) kept.push(chunk);
  return Buffer.concat(kept);
}

/** Rows that compress about as well as real ones. */
export function rows(count: number): Buffer {
  return Buffer.from(
    Array.from({ length: count }, (_, row) => `${row},item ${(row * 7919) % 10007},${row / 7}\n`).join(''),
  );
}
