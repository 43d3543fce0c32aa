import { testCodeOf } from './page-code';
import { blocksOf, DATABASES_PAGE, pages } from './pages';

describe.each(pages.filter((page) => page !== DATABASES_PAGE && blocksOf(page).length > 0))('%s', (page) => {
  testCodeOf(page);
});
