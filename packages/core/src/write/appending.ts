import { fieldsOf, SAMPLE_BYTES } from '../plan/sample.js';
import { excerptList } from '../errors/excerpt.js';
import { TabularError } from '../errors/tabular-error.js';
import { Decoder } from '../input/decoder.js';
import { looseText, Utf8Tally } from '../text/utf8.js';
import { unescapeFormula } from '../model/cell-rules.js';
import { encodingName, invalidOption, type Settings } from '../options/settings.js';
import type { ExistingContent } from '../output/sink.js';
import { RowStream } from '../read/row-stream.js';
import { RowFlag } from '../scan/window.js';

/** What it takes to go on where a file ends. */
export interface Continuation {
  /** The options, with the file's encoding and line end. */
  readonly settings: Settings;
  /** Whether its last line lacks its end. */
  readonly isUnfinished: boolean;
  /** Whether a header is still to be written. It throws where the file has another. */
  admitHeader(names: readonly string[]): boolean;
}

export function continuationOf(
  { head, tail }: ExistingContent,
  given: Settings,
  source: string | undefined,
): Continuation {
  const probe = new Decoder(given.encoding, undefined);
  probe.decode(head.subarray(0, 4), false);
  const { encoding } = probe;
  if (given.encoding && encodingName(given.encoding) !== encoding) {
    throw invalidOption(`option encoding is '${given.encoding}', but the file to append to is ${encoding}`);
  }
  if (encoding === 'utf-8' && new Utf8Tally().advance(head, Math.min(head.length, SAMPLE_BYTES), false) < 0) {
    const reason = 'the file is not UTF-8, so nothing was appended; convert it first';
    throw new TabularError('INVALID_ENCODING', reason, { source });
  }
  const decoded = new Decoder(encoding, undefined).decode(tail, true);
  const ending = typeof decoded === 'string' ? decoded : looseText(decoded, 0, decoded.length);
  const settings = { ...given, encoding, bom: false, crlf: given.crlf ?? ending.includes('\r\n') };
  const isFinished =
    !ending || (given.lineTerminator ? ending.endsWith(given.lineTerminator) : /[\r\n]$/.test(ending));

  const admitHeader = (names: readonly string[]): boolean => {
    const found = firstRecord(head, settings);
    if (!found) return true;
    if (found.length === names.length && found.every((name, index) => name.trim() === names[index].trim()))
      return false;
    const reason = `the file has another header, so nothing was appended. Expected ${excerptList(names)}; found ${excerptList(found)}`;
    throw new TabularError('HEADER_MISMATCH', reason, { source });
  };
  return { settings, isUnfinished: !isFinished, admitHeader };
}

function firstRecord(head: Uint8Array, settings: Settings): string[] | undefined {
  const reading = {
    ...settings,
    delimiter: settings.delimiter ?? ',',
    scanner: 'scalar',
    onWarning: undefined,
  } as const;
  const stream = new RowStream(reading, { header: true });
  stream.input.push(head);
  stream.input.end();
  while (stream.advance()) {
    for (let row = 0; row < stream.window.rowCount; row++) {
      if (stream.window.flags(row) & RowFlag.Annotation || stream.isSkippedBlank(row)) continue;
      return fieldsOf(stream.window, row).map((name) =>
        settings.escapeFormulas ? unescapeFormula(name, false) : name,
      );
    }
  }
  return undefined;
}
