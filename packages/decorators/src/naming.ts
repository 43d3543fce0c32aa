const capitalize = (word: string): string => word.replace(/^./u, (first) => first.toUpperCase());

const CONVENTIONS: Readonly<Record<NamingConvention, (words: string[]) => string>> = {
  snake_case: (words) => words.join('_'),
  SCREAMING_SNAKE_CASE: (words) => words.join('_').toUpperCase(),
  'kebab-case': (words) => words.join('-'),
  camelCase: (words) => words.map((word, index) => (index ? capitalize(word) : word)).join(''),
  PascalCase: (words) => words.map(capitalize).join(''),
  'Title Case': (words) => words.map(capitalize).join(' '),
};

/** A way to spell the name of a column, given the name of its member. */
export type NamingConvention =
  'snake_case' | 'SCREAMING_SNAKE_CASE' | 'kebab-case' | 'camelCase' | 'PascalCase' | 'Title Case';

/** Tells whether a value names a convention. */
export function isNamingConvention(value: unknown): value is NamingConvention {
  return typeof value === 'string' && Object.hasOwn(CONVENTIONS, value);
}

/** Spells a member's name in a convention: `userID` becomes `user_id`. Digits stay with the word before them. */
export function applyNaming(key: string, naming: NamingConvention | undefined): string {
  if (!naming) return key;
  const words = key
    .split(/[\s_-]+|(?<=[\p{Ll}\p{N}])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/u)
    .filter(Boolean)
    .map((word) => word.toLowerCase());
  return CONVENTIONS[naming](words) || key;
}
