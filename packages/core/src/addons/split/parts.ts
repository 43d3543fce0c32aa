import type { Identity } from '../../options/part.js';
import { plainCopy, wholePart } from '../../read/checkpoint.js';
import type { ResumedPart } from '../../read/resumption.js';
import type { Splitter } from './splitter.js';

/** The parts between the cuts of a splitter that has finished, and so knows the encoding for good. */
export function partsOf(splitter: Splitter, identity: Identity): ResumedPart[] {
  const { cuts, stream, headWarnings } = splitter;
  const { decoder } = stream.input;
  const given = stream.settings.part as ResumedPart | undefined;
  const whole = wholePart(splitter, identity);
  const lastEnd = given?.end ?? null;
  const isUtf8 = decoder.encoding === 'utf-8';
  // A part that looks past the last row must fetch all of any footer, for that to be left out.
  const tableEnd = isUtf8 ? decoder.markLength + stream.input.offset : (identity.size ?? 0);
  const detected = stream.warnings.filter(({ code }) => code === 'DETECTED_ENCODING');

  return cuts.map(({ resume, record, landmark, reach }, index) => {
    const next = cuts[index + 1];
    const stop = next?.resume.place.offset ?? resume.stop;
    const needed = isUtf8 ? decoder.markLength + Math.max(stop!, reach) : next?.sourceBytes;
    return plainCopy({
      ...whole,
      start: landmark.byte,
      end: next && needed < tableEnd ? needed : lastEnd,
      record,
      landing: { ...decoder.landingAt(landmark.offset), isOnTrial: false },
      resume: { ...resume, stop, warnings: index ? undefined : [...new Set([...headWarnings, ...detected])] },
    });
  });
}
