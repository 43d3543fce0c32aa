import { excerpt, excerptList } from '../errors/excerpt.js';
import { TabularError } from '../errors/tabular-error.js';
import { Decoder } from '../input/decoder.js';
import { unescapeFormula } from '../model/cell-rules.js';
import type { Layout } from '../model/layout.js';
import { encodingName, invalidOption, type Settings } from '../options/settings.js';
import type { ExistingContent } from '../output/sink.js';
import { COMMON_DELIMITERS } from '../plan/regularity.js';
import { fieldsOf, SAMPLE_BYTES } from '../plan/sample.js';
import { Shape } from '../plan/shape.js';
import { looseText, Utf8Tally } from '../text/utf8.js';
import { ExistingFile } from './existing-file.js';
import type { ExistingTable } from './line-writer.js';

/** What it takes to go on where a file ends. */
export interface Continuation extends ExistingTable {
  /** The options, with the file's encoding, dialect and line end. */
  readonly settings: Settings;
  /** Whether its last line lacks its end. */
  readonly isUnfinished: boolean;
}

/** The file's encoding, which must be one that can be written. */
function encodingOf(head: Uint8Array, given: Settings, source: string | undefined): string {
  const probe = new Decoder(given.encoding, undefined);
  probe.decode(head.subarray(0, 4), false);
  const { encoding } = probe;
  if (given.encoding && encodingName(given.encoding) !== encoding) {
    throw invalidOption(`option encoding is '${given.encoding}', but the file to append to is ${encoding}`);
  }
  const lead = new Utf8Tally().advance(head, Math.min(head.length, SAMPLE_BYTES), false);
  if (encoding === 'utf-8' ? lead < 0 : lead > 0 && !encoding.startsWith('utf-')) {
    const reason = `the file is not ${encoding.toUpperCase()}, so nothing was appended; convert it first, or give its encoding`;
    throw new TabularError('INVALID_ENCODING', reason, { source });
  }
  return encoding;
}

/** `model` has the columns of the records to come, where they are described. */
export function continuationOf(
  existing: ExistingContent,
  given: Settings,
  model: Layout | undefined,
  source: string | undefined,
): Continuation {
  const refuse = (reason: string): never => {
    throw new TabularError('HEADER_MISMATCH', reason, { source });
  };
  if (given.skipFooter)
    throw invalidOption(
      'option skipFooter says that the file has a footer, below which nothing can be appended',
    );
  const encoding = encodingOf(existing.head, given, source);
  const decoded = new Decoder(encoding, undefined).decode(existing.tail, true);
  const ending = typeof decoded === 'string' ? decoded : looseText(decoded, 0, decoded.length);
  if (ending.endsWith('\x1a')) {
    const reason =
      'the file ends with Ctrl-Z, which would become data, so nothing was appended; remove it first';
    throw new TabularError('INVALID_SINK', reason, { source });
  }
  const head = new ExistingFile(
    existing,
    { ...given, encoding, fallbackEncoding: undefined, limits: { ...given.limits, inputBytes: Infinity } },
    model,
    source,
  );
  const { start, rows, layout } = head;
  const first = rows.length ? fieldsOf(start, rows[0]) : undefined;
  const { header = !!model } = given;
  const foreign =
    first?.length === 1 &&
    !start.isQuoted(start.firstField(rows[0])) &&
    COMMON_DELIMITERS.find((sign) => first[0].includes(sign));
  if (foreign && !header && model && model.width > 1)
    refuse(
      `the file's fields are divided by ${excerpt(foreign)}, so nothing was appended; set delimiter to that`,
    );

  const shape = new Shape(first?.length ?? 0, undefined, false, given);
  const body = { grid: start, rows: rows.slice(header ? 1 : 0) };
  for (const row of body.rows) shape.settle(start, row, () => body);
  // A delimiter that divides nothing was chosen only to read a lone column whole, and a comma needs no telling.
  const { delimiter, ...dialect } = layout.dialect;
  const isTold = (first?.length ?? 0) > 1 && delimiter !== ',';
  return {
    settings: {
      ...given,
      ...dialect,
      ...(isTold && { delimiter }),
      encoding,
      bom: false,
      crlf: given.crlf ?? ending.includes('\r\n'),
      skipLines: Math.max(0, (given.skipLines ?? 0) - layout.firstLine + 1),
    },
    isUnfinished:
      !!ending && !(given.lineTerminator ? ending.endsWith(given.lineTerminator) : /[\r\n]$/.test(ending)),
    trailing: shape.trailing ?? 0,
    spell: head.speller((sample) => (model ? shape.select(sample) : sample)),
    admitHeader(names) {
      if (!first) return undefined;
      const found = given.escapeFormulas ? first.map((name) => unescapeFormula(name, false)) : first;
      const unnamed = found.length - names.length;
      if (unnamed >= 0 && found.every((name, index) => name.trim() === (names[index] ?? '').trim()))
        return unnamed;
      return refuse(
        `the file has another header, so nothing was appended. Expected ${excerptList(names)}; found ${excerptList(found)}`,
      );
    },
  };
}
