import { applyNaming, type NamingConvention } from '@tabulon/decorators';

test.each<[string, NamingConvention, string]>([
  ['userID', 'snake_case', 'user_id'],
  ['HTTPStatus2Code', 'kebab-case', 'http-status2-code'],
  ['addressLine1', 'SCREAMING_SNAKE_CASE', 'ADDRESS_LINE1'],
  ['first_name', 'camelCase', 'firstName'],
  ['größeInÄ', 'PascalCase', 'GrößeInÄ'],
  ['unitPrice', 'Title Case', 'Unit Price'],
  ['_', 'snake_case', '_'],
])('%s in %s is %s', (key, naming, expected) => {
  expect(applyNaming(key, naming)).toBe(expected);
});
