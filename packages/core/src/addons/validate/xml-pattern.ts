import { classOf, codePoint, isClassEscape } from './xml-classes.js';

/** An escape, the opening of one of JavaScript's special groups, or a character. */
const TOKEN = /\\[pP]\{[^}]*\}|\\u\{\w+\}|\\[^]|\(\?(?:<?[=!]|:)|[^]/gu;

/** Unicode mode refuses needless escapes such as `\-`, which are common and mean the sign itself. */
function plain(token: string): string {
  return /^\\[^\da-z]$/iu.test(token) ? codePoint(token.codePointAt(1)!) : token;
}

/** Rewrites a pattern of XML Schema as JavaScript's. What only JavaScript has, such as `(?=`, stays as it is. */
class Translation {
  private at = 0;
  private depth = 0;

  constructor(private readonly tokens: readonly string[]) {}

  pattern(): string {
    let source = '';
    while (this.at < this.tokens.length) source += this.piece(this.tokens[this.at++]);
    return source;
  }

  private piece(token: string): string {
    if (token[0] === '(') this.depth++;
    if (token === ')') this.depth--;
    if (token === '[') return this.characterClass();
    if (token === '.') return '[^\\n\\r]';
    if (token === '^' || token === '$') return this.anchorOrSign(token);
    return isClassEscape(token) ? `[${classOf(token)}]` : plain(token);
  }

  /** XML Schema has no anchors, but Table Schema's own example is `^a.*$`. Where none can stand, they are signs. */
  private anchorOrSign(token: string): string {
    const before = this.tokens[this.at - 2] ?? '|';
    const after = this.tokens[this.at] ?? '|';
    const mayAnchor = token === '^' ? /^[|(]/.test(before) && !/^[?*+{]/.test(after) : /^[|)]/.test(after);
    if (!mayAnchor) return `\\${token}`;
    return this.depth ? `(?:${token}|\\${token})` : token;
  }

  /** Reads on from after the opening bracket. */
  private characterClass(): string {
    const { tokens } = this;
    let members = tokens[this.at] === '^' ? tokens[this.at++] : '';
    for (const start = this.at; this.at < tokens.length;) {
      const token = tokens[this.at++];
      if (token === ']') return `[${members}]`;
      if (token === '-' && this.at > start + 1 && this.startsSubtrahend()) {
        this.at++;
        const subtrahend = this.characterClass();
        this.at++;
        return `(?:(?!${subtrahend})[${members}])`;
      }
      const bordersClass = isClassEscape(tokens[this.at - 2]) || isClassEscape(tokens[this.at] ?? '');
      if (token === '-' && bordersClass) members += '\\-';
      else members += isClassEscape(token) ? classOf(token) : plain(token);
    }
    throw new SyntaxError('a class is not closed');
  }

  /** Whether a class follows that ends just before the present one does, as in `[a-z-[aeiou]]`. */
  private startsSubtrahend(): boolean {
    const { tokens, at } = this;
    return tokens[at] === '[' && tokens[tokens.indexOf(']', at) + 1] === ']';
  }
}

/** An expression for a whole cell. Gives `undefined` where a block is not known, and throws for a malformed pattern. */
export function compileXmlPattern(pattern: string): RegExp | undefined {
  const tokens = pattern.match(TOKEN) ?? [];
  if (tokens.some((token) => isClassEscape(token) && !classOf(token))) return undefined;
  // Compiled alone first, so that `a)|(b` cannot reach out of the anchors.
  const { source } = new RegExp(new Translation(tokens).pattern(), 'u');
  return new RegExp(`^(?:${source})$`, 'u');
}
