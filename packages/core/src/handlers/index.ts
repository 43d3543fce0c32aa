export { array } from './array.js';
export { object } from './object.js';
