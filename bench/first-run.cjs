// Loads one contender and, given a file, parses it once. Starting Node and reading the file are outside the timing.
/* eslint-disable @typescript-eslint/no-require-imports -- loading is what is timed */
const { readFileSync } = require('node:fs');
const { StringDecoder } = require('node:string_decoder');

const { contender, model, schema, path, wantsDigest } = JSON.parse(process.argv[2]);
const CHUNK = 1 << 16;
const modelFile = model.replace(/\B[A-Z]/g, '-$&').toLowerCase();

/** Each loads its library, and gives a function from bytes to records. */
const loaders = {
  Tabulon() {
    const { parse } = require('tabulon');
    const [handler] = Object.values(require(`./dist/generated/models/${modelFile}.handler.js`));
    return (bytes) => parse(handler, bytes);
  },
  uDSV() {
    const { initParser } = require('udsv');
    return (bytes) => {
      const [parser, decoder] = [initParser(schema), new StringDecoder()];
      for (let at = 0; at < bytes.length; at += CHUNK)
        parser.chunk(decoder.write(bytes.subarray(at, at + CHUNK)), parser.typedObjs);
      return parser.end();
    };
  },
  'Papa Parse'() {
    const Papa = require('papaparse');
    return (bytes) => Papa.parse(bytes.toString()).data;
  },
};

const bytes = path && readFileSync(path);
const start = process.hrtime.bigint();
const read = loaders[contender]();
const records = bytes ? read(bytes) : [];
const seconds = Number(process.hrtime.bigint() - start) / 1e9;

const digest =
  wantsDigest && require('node:crypto').createHash('sha1').update(JSON.stringify(records)).digest('hex');
console.log(JSON.stringify({ seconds, digest }));
