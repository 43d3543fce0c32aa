import { ts } from 'ts-morph';
import type { Diagnostic, DiagnosticCode } from '../model/diagnostic.js';
import type { LoadedProject } from '../project/load-project.js';

/** What every step of the analysis shares: the type checker, and the mistakes found so far. */
export class Context {
  readonly checker: ts.TypeChecker;

  constructor(
    readonly project: LoadedProject,
    readonly diagnostics: Diagnostic[] = [],
    /** Whether the record is an interface or a type alias, whose messages name a tag for each decorator. */
    readonly usesTags: boolean = false,
  ) {
    this.checker = project.program.getTypeChecker();
  }

  /** The same for a record that has tags. */
  forTags(): Context {
    return new Context(this.project, this.diagnostics, true);
  }

  /** The same for a trial, whose mistakes are dropped. */
  quiet(): Context {
    return new Context(this.project);
  }

  /** Notes a mistake at a node, or at its name if it has one. */
  report(node: ts.Node, code: DiagnosticCode, message: string, remedy: string): undefined {
    const place = ts.getNameOfDeclaration(node as ts.Declaration) ?? node;
    // A record stands for each of its members that is written nowhere in the user's code.
    const isRecord =
      ts.isClassLike(node) || ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node);
    this.reportAt(
      node.getSourceFile(),
      place.getStart(),
      code,
      this.spell(message),
      this.spell(remedy),
      isRecord,
    );
    return undefined;
  }

  reportAt(
    source: ts.SourceFile,
    offset: number,
    code: DiagnosticCode,
    message: string,
    remedy: string,
    isShared: boolean = false,
  ): void {
    const { line, character } = source.getLineAndCharacterOfPosition(offset);
    const found = { code, file: source.fileName, line: line + 1, column: character + 1, message, remedy };
    // A mistake in a base class is met once for each subclass.
    const isSame = (other: Diagnostic): boolean =>
      other.code === code &&
      other.file === found.file &&
      other.line === found.line &&
      other.column === found.column &&
      (!isShared || other.message === message);
    if (!this.diagnostics.some(isSame)) this.diagnostics.push(found);
  }

  /** Gives the symbol that a name stands for, through any imports. */
  symbolOf(node: ts.Node): ts.Symbol | undefined {
    const symbol = ts.isShorthandPropertyAssignment(node.parent)
      ? this.checker.getShorthandAssignmentValueSymbol(node.parent)
      : this.checker.getSymbolAtLocation(node);
    return symbol && this.resolve(symbol);
  }

  resolve(symbol: ts.Symbol): ts.Symbol {
    return symbol.flags & ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(symbol) : symbol;
  }

  private spell(text: string): string {
    if (!this.usesTags) return text;
    return text.replace(
      /@(Field(?:Name|Order|Prefix)|Converter|ExtraFields|Ignore)\b(?:\(\))?/g,
      (_, name: string) => `@${name[0].toLowerCase()}${name.slice(1)}`,
    );
  }

  /** Spells a type for a message. */
  show(type: ts.Type): string {
    return `"${this.checker.typeToString(type)}"`;
  }
}

export function hasModifier(node: ts.Declaration, flags: ts.ModifierFlags): boolean {
  return (ts.getCombinedModifierFlags(node) & flags) !== 0;
}

/** The members of a union, or the type itself. */
export function alternatives(type: ts.Type): readonly ts.Type[] {
  return type.isUnion() ? type.types : [type];
}

/** Whether a node is in an installed package. */
export function isLibrary(node: ts.Node): boolean {
  return node.getSourceFile().fileName.includes('/node_modules/');
}

/** Whether the language or the runtime declares a node. */
export function isPlatform(node: ts.Node): boolean {
  return /\/(typescript\/lib|@types\/(node|web|bun)|bun-types)\//.test(node.getSourceFile().fileName);
}
