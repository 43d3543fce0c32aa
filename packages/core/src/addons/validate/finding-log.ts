import type { TabularErrorDetails } from '../../errors/tabular-error.js';
import type { ReaderDialect } from '../../read/row-stream.js';
import type { Finding, FindingCode } from './result.js';
import { RecordText, snippetOf } from './snippet.js';

/** What sorts a finding into its group. */
export type Category = Pick<Finding, 'severity' | 'kind' | 'code'>;

/** The words for a finding, and its position. */
export type Description = [message: string, position: TabularErrorDetails];

const EXAMPLES = 3;
const VALUE_LENGTH = 1000;

export const structureError = (code: FindingCode): Category => ({
  severity: 'error',
  kind: 'structure',
  code,
});
export const contentError = (code: FindingCode): Category => ({ severity: 'error', kind: 'content', code });
export const structureWarning = (code: FindingCode): Category => ({
  ...structureError(code),
  severity: 'warning',
});
export const contentWarning = (code: FindingCode): Category => ({
  ...contentError(code),
  severity: 'warning',
});

/** Counts every finding, and keeps the first ones. */
export class FindingLog {
  readonly findings: Finding[] = [];
  readonly groups = new Map<string, { count: number; readonly examples: Finding[] }>();
  readonly counts = { error: 0, warning: 0 };
  private record: RecordText | undefined;

  constructor(
    private readonly limit: number,
    private readonly dialect: () => ReaderDialect | undefined,
  ) {}

  /**
   * Findings of one category and `subject`, which is mostly a column, are repeats. `describe` is called only for
   * one that is kept, so that a file of a million errors is not much slower than a clean one.
   */
  add(category: Category, subject: number | string, describe: () => Description): void {
    const key = `${category.code} ${category.severity} ${subject}`;
    let group = this.groups.get(key);
    if (!group) this.groups.set(key, (group = { count: 0, examples: [] }));
    const isExample = ++group.count <= EXAMPLES;
    const isStored = ++this.counts[category.severity] <= this.limit;
    if (!isExample && !isStored) return;

    const [message, { line, record, column, field, value, raw }] = describe();
    const dialect = this.dialect();
    if (raw && dialect && this.record?.raw !== raw) this.record = new RecordText(raw, dialect);
    const snippet = raw && dialect ? snippetOf(this.record!, column) : undefined;
    const position = { line, record, column, field, value: value?.slice(0, VALUE_LENGTH), snippet };
    // The copy leaves out what is undefined, and lets go of the input that its strings are slices of.
    const finding: Finding = JSON.parse(JSON.stringify({ ...category, message, ...position }));
    if (isExample) group.examples.push(finding);
    if (isStored) this.findings.push(finding);
  }
}
