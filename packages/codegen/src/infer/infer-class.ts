import { type FormatOptions, type ReadOptions, TabularError } from 'tabulon';
import { describeClass } from './describe-class.js';
import { surveyFile } from './file-survey.js';
import type { InferredClass } from './inferred-class.js';
import { peek } from './peek.js';
import { readStart } from './read-start.js';

/** Reads a whole source, and describes the class that reads every row of it and loses nothing. */
export async function inferClass(
  name: string,
  source: AsyncIterable<Uint8Array>,
  given: FormatOptions,
  hooks: Pick<ReadOptions, 'name' | 'onProgress'>,
): Promise<InferredClass> {
  const [head, whole] = await peek(source);
  const { format, notes } = readStart(head, given);
  const survey = await surveyFile(whole, format, hooks);
  if (!survey.columns.length) {
    throw new TabularError('MISSING_HEADER', 'the input is empty, so it shows no columns', {
      source: hooks.name,
    });
  }
  return describeClass(name, { ...survey, notes: [...notes, ...survey.notes] });
}
