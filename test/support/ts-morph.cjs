// Stands for ts-morph in jest, and gives the worker's own copy. Loaded anew for each test file, its compiler would be
// parsed again, and run cold.
module.exports = globalThis.requireInWorker('ts-morph');
