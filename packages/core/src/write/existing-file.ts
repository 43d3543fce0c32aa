import { InputBuffer } from '../input/input-buffer.js';
import type { Layout } from '../model/layout.js';
import type { Settings } from '../options/settings.js';
import type { ExistingContent } from '../output/sink.js';
import type { ColumnPlan } from '../plan/column-plan.js';
import { Conventions, type Sample } from '../plan/conventions.js';
import { LineCursor } from '../plan/line-cursor.js';
import { planLayout } from '../plan/plan-layout.js';
import { type FileLayout, openPlan } from '../plan/plan.js';
import { contentRows, SAMPLE_BYTES, scanSample } from '../plan/sample.js';
import { spellIn } from '../plan/spelling.js';
import { Survey } from '../plan/survey.js';
import { TITLE_SEARCH } from '../plan/titles.js';
import { Engine } from '../scan/engine.js';
import { grammarOf } from '../scan/grammar.js';
import { Window } from '../scan/window.js';
import { looseText } from '../text/utf8.js';
import type { ExistingTable } from './line-writer.js';

/** A file that is appended to, under the plan that a reader would make of it. */
export class ExistingFile {
  readonly layout: FileLayout;
  /** The first 64 KiB of its table, and of their rows the header and those that may be records. */
  readonly start: Window;
  readonly rows: readonly number[];
  /** The known part of it, from its table on. */
  private readonly head: InputBuffer;

  constructor(
    private readonly content: ExistingContent,
    private readonly settings: Settings,
    private readonly model: Layout | undefined,
    source: string | undefined,
  ) {
    const { header = !!model } = settings;
    const expectation =
      header === true ? { header, model, titleSearch: TITLE_SEARCH } : { header, width: model?.width };
    this.head = new InputBuffer(settings);
    this.head.push(content.head);
    this.head.end();
    const lines = new LineCursor(this.head, settings, () => source);
    this.layout = planLayout(lines, settings, expectation, () => {}).next().value!;
    const start = this.scanHead(SAMPLE_BYTES);
    this.start = contentRows(start).length ? start : this.scanHead(Infinity);
    const rows = contentRows(this.start);
    const kept = new Set(contentRows(this.start, settings.skipRow));
    this.rows = rows.filter((row, index) => kept.has(row) || (header && !index));
  }

  /** The means to spell numbers as the file does, unless nothing in it can speak against plain decimal points. */
  speller(select: (sample: Sample) => Sample): ExistingTable['spell'] {
    const { settings, layout, model, head } = this;
    if (settings.locale) return undefined;
    head.has(Infinity);
    const text = looseText(head.view(), 0, head.length);
    const { delimiter, quote = settings.quote } = layout.dialect;
    const mayHoldCommas = delimiter !== ',' || text.includes(quote ?? '"') || !!settings.escape;
    if (!(mayHoldCommas && (this.content.whole || /\d,\d/.test(text))) && !/\.\d{3}\.\d/.test(text))
      return undefined;

    const file = new Conventions(openPlan(layout), settings, {
      sample: () => select({ grid: this.start, rows: this.rows }),
    });
    const survey = new Survey(file, (columns) => this.windows(columns, select));
    // Other columns of numbers are read as such, and text is no evidence.
    for (const { position, member } of model?.fields ?? [])
      if (position >= 0) survey.expect(position, member);
    return (position, spec, plain, mayPad) => spellIn(survey.spellerAt(position, spec), plain, mayPad);
  }

  private scanHead(size: number): Window {
    const { head } = this;
    head.has(size + 1);
    const isAll = !this.content.whole && head.ended && head.length <= size;
    return scanSample(
      grammarOf(this.settings, this.layout.dialect),
      head.view().subarray(0, size),
      isAll,
      Infinity,
    );
  }

  /** The rows of the whole file, for as long as one of `columns` is open. */
  private *windows(columns: readonly ColumnPlan[], select: (sample: Sample) => Sample): Generator<Sample> {
    const { settings, content } = this;
    const input = new InputBuffer(settings);
    const window = new Window(grammarOf(settings, this.layout.dialect));
    const engine = new Engine(input, window, settings.limits, undefined);
    const chunks = (content.whole?.() ?? [content.head])[Symbol.iterator]();
    const pull = (): boolean => {
      if (input.ended) return false;
      const { done, value } = chunks.next();
      if (done) input.end();
      else input.push(value);
      return true;
    };
    try {
      while (!input.has(this.head.offset)) pull();
      input.consume(this.head.offset);
      while (columns.some(({ state }) => state.decimalSign.status === 'open')) {
        // A record past a limit takes no bytes, and ends the reading.
        if (engine.advance() && window.size)
          yield select({ grid: window, rows: contentRows(window, settings.skipRow) });
        else if (window.rowCount || !pull()) return;
      }
    } finally {
      chunks.return?.();
    }
  }
}
