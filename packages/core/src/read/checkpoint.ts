import type { Feed } from '../input/feed.js';
import { type Identity, optionsOf } from '../options/part.js';
import type { RecordDecoder } from './record-decoder.js';
import { modelHash, type ResumedPart, type Standing } from './resumption.js';

/** The part that is all of a decoder's source. */
export function wholePart({ handler, stream }: RecordDecoder<unknown>, source: Identity): ResumedPart {
  return {
    version: 1,
    start: 0,
    end: null,
    record: 1,
    source,
    model: modelHash(handler),
    options: optionsOf(stream.settings),
  };
}

/**
 * A copy that shares nothing with a reader, and that JSON leaves as it is. Open conventions go without saying.
 * PostgreSQL's `jsonb` refuses NUL, so a text that has one is kept as the pieces around it, which `withPart` joins.
 */
export function plainCopy<T>(value: T): T {
  return JSON.parse(
    JSON.stringify(value, (_key, each) => {
      if (typeof each === 'string' && each.includes('\0')) return { '~nul': each.split('\0') };
      return each?.status === 'open' && each.since === 0 ? undefined : each;
    }),
  );
}

/** The part that starts where a decoder stands, or stood. */
export function checkpointOf(
  decoder: RecordDecoder<unknown>,
  feed: Feed,
  { record, resume }: Standing,
): ResumedPart {
  const { settings, input } = decoder.stream;
  const given = settings.part as ResumedPart | undefined;
  const whole = wholePart(decoder, feed.identity);
  // A part that was made before its source was opened knows less of it.
  const source = { ...whole.source, ...given?.source };
  const before = { ...whole, ...given, source, options: whole.options };
  if (!resume) return plainCopy(before);

  const [offset] = resume.place.anchor;
  // In any other input, a place cannot be told from its offset. It is decoded again from where this reading began.
  const isRaw = input.decoder.encoding === 'utf-8' && !feed.isPacked;
  const near = isRaw && {
    start: input.decoder.markLength + offset,
    landing: input.decoder.landingAt(offset),
  };
  return plainCopy({ ...before, ...near, record, resume });
}
