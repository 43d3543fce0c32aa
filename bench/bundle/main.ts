import { readRecords } from 'tabulon';
import { Book } from './generated/index.js';

const response = await fetch('books.csv');
for await (const book of readRecords(Book, response.body!)) console.log(book.title);
