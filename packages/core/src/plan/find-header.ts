import type { Layout } from '../model/layout.js';
import type { Settings } from '../options/settings.js';
import type { Detected } from '../scan/grammar.js';
import { headerNames, type HeaderMatch, matchHeader } from './header-match.js';
import type { LineCursor, Pausable } from './line-cursor.js';
import { headerAt, isIgnored, mayBeAligned, textOf, usableDelimiters } from './line-split.js';
import { SAMPLE_BYTES } from './sample.js';

/** The header is looked for in this many lines. */
const MAX_LINES = 200;

/** The line that names the most of a model's columns. */
export interface FoundHeader {
  readonly index: number;
  readonly dialect: Detected;
  readonly width: number;
  readonly match: HeaderMatch;
}

/** The dialects worth trying on a line, and how many names each must match to be believed. */
function* candidatesFor(text: string, settings: Settings): Generator<[Detected, number]> {
  const common = usableDelimiters(settings);
  yield [{ delimiter: common[0] }, 1];
  const present = common.filter((delimiter, index) => !index || text.includes(delimiter));
  for (const delimiter of present.slice(1)) yield [{ delimiter }, 1];
  if (settings.quote === undefined && text.includes("'")) {
    for (const delimiter of present) yield [{ delimiter, quote: "'" }, 1];
  }
  if (settings.delimiter) return;

  // Any other sign may be a delimiter, but one matching word could as well be part of a title.
  const counts = new Map<string, number>();
  for (const [run] of text.matchAll(/[^\p{L}\p{N}\p{M}_"'\ufffd\0]+/gu)) {
    for (const sign of new Set([run.trim() || ' ', [...run][0]]))
      counts.set(sign, (counts.get(sign) ?? 0) + 1);
  }
  const others = [...counts]
    .filter(([sign]) => !common.includes(sign) && !/[\r\n]/.test(sign))
    .sort((a, b) => b[1] - a[1]);
  for (const delimiter of usableDelimiters(
    settings,
    others.slice(0, 4).map(([sign]) => sign),
  ))
    yield [{ delimiter }, 2];
}

/**
 * Finds the line and the dialect in which the most of a model's names appear. It stops at the first convincing one,
 * so a clean file is never kept waiting. Where none is, it gives the closest, for the error to show.
 */
export function* findHeader(
  lines: LineCursor,
  settings: Settings,
  model: Layout,
): Pausable<FoundHeader | undefined> {
  let best: FoundHeader | undefined;
  let bestScore = -1;
  for (let index = 0; index < MAX_LINES; index++) {
    const line = yield* lines.line(index);
    if (!line || (best && line.start > SAMPLE_BYTES)) break;
    const text = textOf(lines, line);
    if (isIgnored(text, settings)) continue;

    let convinced = false;
    for (const [candidate, needed] of candidatesFor(text, settings)) {
      if (convinced && needed > 1) break;
      let [names, dialect] = yield* headerAt(lines, index, text, settings, candidate);
      // Only a model with gaps has a header in which spaces stand side by side for columns without names.
      if (names.length !== model.width && mayBeAligned(text, dialect, settings))
        [names, dialect] = yield* headerAt(lines, index, text, settings, {
          ...dialect,
          mergeDelimiters: true,
        });
      const match = matchHeader(model, headerNames(names, settings));
      const { matched, expected } = match;
      const isComplete = !match.missing.length;
      const found = { index, dialect, width: names.length, match };
      if (matched < needed && needed > 1) continue;
      if (matched === expected) return found;
      convinced ||= matched * 2 > expected || (isComplete && matched > 1);
      // Among candidates that match nothing, the one with the most fields makes the best message.
      const score = matched ? matched + (isComplete ? expected : 0) : 1 - 1 / (names.length + 1);
      if (score > bestScore) [best, bestScore] = [found, score];
    }
    if (convinced) break;
  }
  return best;
}
