import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { converters, defineRecord, TabularError, type TabularErrorCode } from 'tabulon';

export const Stock = defineRecord({ sku: converters.string, count: converters.int32 });

const folder = mkdtempSync(join(tmpdir(), 'tabulon-program-'));
process.on('exit', () => rmSync(folder, { recursive: true }));

export const scratch = (name: string): string => join(folder, name);

export async function check(name: string, body: () => unknown): Promise<void> {
  try {
    await body();
    console.log(`ok ${name}`);
  } catch (error) {
    console.error(`failed: ${name}\n`, error);
    process.exitCode = 1;
  }
}

export async function codeOf(action: () => unknown): Promise<TabularErrorCode | undefined> {
  try {
    await action();
    return undefined;
  } catch (error) {
    if (error instanceof TabularError) return error.code;
    throw error;
  }
}
