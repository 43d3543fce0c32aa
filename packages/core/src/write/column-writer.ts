import type { BuiltInConverter } from '../converters/built-in.js';
import { type AnyContext, contextOf } from '../converters/column.js';
import { excerpt } from '../errors/excerpt.js';
import type { MemberPresence } from '../model/description.js';
import {
  absentValue,
  bareIsText,
  type ColumnSpec,
  converterOf,
  escapeFormula,
  hasEscapedNull,
  NO_VALUE,
  nullSpelling,
  nullValuesOf,
  quotesMatter,
} from '../model/cell-rules.js';
import type { LineWriter } from './line-writer.js';
import { unwritable } from './quoting.js';

/** Throws unless a member may have no value, and an empty cell or a null value would bring that back. */
export function checkAbsent(
  value: null | undefined,
  { nullable, optional, initializer }: MemberPresence,
  hasNullValue: boolean,
): void {
  if (!nullable && !optional && initializer !== 'empty')
    throw unwritable(`the value is ${value}, but one is required`);
  if (initializer === 'value' && value === null && !hasNullValue) {
    throw unwritable(
      "null would be read back as the member's initial value; set nullValues to give null a spelling",
    );
  }
}

/** The rules that turn any value of one column into a cell that reads back the same. */
export class ColumnWriter {
  private readonly converter: BuiltInConverter<unknown>;
  private readonly context: NonNullable<AnyContext>;
  private readonly nullValues: readonly string[] | undefined;
  private readonly nullSpelling: string | undefined;
  private readonly bareIsText: boolean;
  /** Whether a bare empty cell would be read as something other than the empty text. */
  private readonly bareIsAbsent: boolean;

  /** `isNested` is set within a nested record that may be absent, which all its cells being bare would mean. */
  constructor(
    private readonly spec: ColumnSpec,
    private readonly line: LineWriter,
    isNested: boolean = false,
    position?: number,
  ) {
    const { settings } = line;
    this.converter = converterOf(spec, settings);
    this.nullSpelling = nullSpelling(settings);
    const spell = line.existing?.spell;
    this.context = contextOf(settings);
    if (spell) this.context.spell = (plain, mayPad) => spell(position ?? line.column, spec, plain, mayPad);
    this.nullValues = nullValuesOf(isNested ? { ...spec, nullable: true } : spec, settings);
    this.bareIsText = bareIsText(spec, settings);
    const quotesEmpty = (isNested || settings.postgres) && line.quoting.quote;
    this.bareIsAbsent =
      !this.bareIsText && !!(spec.nullable || spec.optional || spec.initializer || quotesEmpty);
  }

  /** Throws an error that has no position yet. */
  write(value: unknown): void {
    const { converter, line } = this;
    const { settings, quoting } = line;
    if (value === null || value === undefined) return this.writeAbsent(value);

    let text = converter.format(value, this.context);
    if (typeof text !== 'string')
      throw unwritable(`the converter's format gave ${typeof text}, not a string`);
    if (!text) {
      if (!converter.readsEmpty && !this.spec.isString)
        throw unwritable('the value has no text, and would be read back as no value');
      const isNull = this.bareIsAbsent || this.nullValues?.includes('');
      if (isNull && settings.quotedNulls) {
        if (absentValue(this.spec) === NO_VALUE && !this.nullValues?.includes('')) return line.raw('');
        throw unwritable('under quotedNulls, the empty text would be read back as no value');
      }
      return line.cell(
        '',
        isNull
          ? 'it would be read as no value; set nullValues to give that a spelling of its own'
          : undefined,
      );
    }
    if (settings.escapeFormulas && !converter.numeric) text = escapeFormula(text);

    let reason: string | undefined;
    if ((settings.trim || !converter.keepsSpace) && text.trim() !== text)
      reason = 'the space around it would be trimmed';
    if (this.nullValues?.includes(text) && !(quoting.escape && text.includes(quoting.escape))) {
      if (!quotesMatter(converter) || settings.quotedNulls)
        throw unwritable(`${excerpt(text)} is one of the nullValues, and would be read back as no value`);
      reason = 'it is one of the nullValues';
    }
    line.cell(text, reason);
  }

  private writeAbsent(value: null | undefined): void {
    const { line, spec } = this;
    const { settings, quoting } = line;
    // An empty cell is what keeps `undefined` from being read as `null`. A database knows only the one.
    const isAsNull = settings.postgres || (hasEscapedNull(settings) && !spec.initializer);
    const isSpelled = value === null || !spec.nullable || isAsNull || this.bareIsText;
    const spelling = isSpelled ? this.nullSpelling : undefined;
    checkAbsent(value, spec, spelling !== undefined);
    if (spelling && !quoting.standsBare(spelling, line.at === line.recordStart))
      throw unwritable(`${excerpt(spelling)} would need quotes here; put another of the nullValues first`);
    // Where an empty line is a record, a lone null needs no `""`, which other readers take for text.
    const staysBare = this.converter.readsEmpty || settings.skipEmptyLines === false;
    line.raw(spelling ?? '', !spelling && !!staysBare);
  }
}
