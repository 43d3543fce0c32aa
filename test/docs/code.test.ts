import { testCodeOf } from './page-code';
import { blocksOf, pages } from './pages';

describe.each(pages.filter((page) => blocksOf(page).length > 0))('%s', (page) => {
  testCodeOf(page);
});
