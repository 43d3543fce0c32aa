import { encodingAdvice } from './guess-encoding.js';
import type { TabularErrorCode } from '../errors/tabular-error.js';
import type { InputBuffer } from '../input/input-buffer.js';
import type { Settings } from '../options/settings.js';
import { countLineBreaks } from '../scan/grammar.js';
import type { Fault, Window } from '../scan/window.js';

interface Scene {
  readonly window: Window;
  readonly input: InputBuffer;
  readonly settings: Settings;
}

const LENIENT = "set quotes: 'lenient' to read it as text";

/** The code and the words for a record that the scanner refused. */
export function describeFault(
  fault: Fault,
  row: number,
  { window, input, settings }: Scene,
): [TabularErrorCode, string] {
  const { bytes } = window;
  const { recordBytes, columns } = settings.limits;
  switch (fault.kind) {
    case 'strayQuote':
      return [
        'INVALID_QUOTE',
        'a quote stands inside an unquoted field; put the field in quotes and double this one',
      ];
    case 'unclosedQuote':
      return ['UNCLOSED_QUOTE', `the quote that opens here is never closed; close it, or ${LENIENT}`];
    case 'brokenQuote': {
      const after = fault.after!;
      if (bytes[after - 2] === 0x5c && window.grammar.escape < 0) {
        return [
          'INVALID_QUOTE',
          "a backslash stands before a quote in this field; if the file escapes quotes so, set escape: '\\\\'",
        ];
      }
      const lines = countLineBreaks(bytes, fault.at, after);
      if (!lines)
        return [
          'INVALID_QUOTE',
          `text follows the closing quote; double the quotes inside the field, or ${LENIENT}`,
        ];
      const line = window.line(row) + countLineBreaks(bytes, window.rowStart(row), after);
      return [
        'UNCLOSED_QUOTE',
        `the quote that opens here is not closed: the next, on line ${line}, has text after it; close it, or ${LENIENT}`,
      ];
    }
    case 'encoding': {
      const { encoding } = input.decoder;
      if (input.isText) return ['INVALID_ENCODING', 'the text holds half of a surrogate pair'];
      let advice = input.decoder.advice;
      if (encoding === 'utf-8') {
        advice = settings.fallbackEncoding
          ? 'other letters of the file are, so it mixes two encodings: correct the line'
          : encodingAdvice(bytes.subarray(window.rowStart(row), window.rowEnd(row)));
      }
      return ['INVALID_ENCODING', `a byte is not valid ${encoding.toUpperCase()}; ${advice}`];
    }
    case 'columns':
      return [
        'LIMIT_EXCEEDED',
        `the record has more than ${columns} fields; raise limits.columns to read it`,
      ];
    default: {
      const subject =
        fault.kind === 'openAtLimit'
          ? 'the quote that opens here is still open after'
          : 'the record is longer than';
      return [
        'LIMIT_EXCEEDED',
        `${subject} ${recordBytes} bytes; raise limits.recordBytes if that is intended`,
      ];
    }
  }
}
