// V8 forgets a hidden class once a full collection finds no object that has it, and throws away all the optimised code
// that knew it. A server that reads a file now and then would start cold each time. One finished reader prevents that.
import { string } from '../converters/string.js';
import type { RecordModel } from '../model/fast-path.js';
import { resolveSettings } from '../options/settings.js';
import { Batch } from './batch.js';
import { openReader } from './model-binding.js';
import { RecordDecoder } from './record-decoder.js';
import { StreamingReader } from './record-reader.js';

const specimens: object[] = [];

/** Keeps one of each object that reading makes. Their input is a blank line, so they hold nothing of a user's. */
export function keepHiddenClasses(): void {
  if (specimens.length) return;
  const member = { kind: 'column', key: '', names: [''], converter: string } as const;
  const description = { name: '', members: [member], parameters: [], construct: String };
  const handler = { name: '', model: (): RecordModel<string> => ({ description, read: String }) };
  const settings = resolveSettings({ delimiter: ',', header: false, scanner: 'scalar', stringPool: true });
  const decoder = new RecordDecoder(handler, openReader(handler, settings), settings);
  const reader = new StreamingReader(decoder, Uint8Array.of(10));
  specimens.push(reader[Symbol.iterator](), new Batch(decoder, undefined), resolveSettings(undefined));
  reader.nextSync();
}
