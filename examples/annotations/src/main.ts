import { converters, TabularReader, TabularWriter } from 'tabulon';

const text = `#unit: Celsius
Oslo,-5
#calibrated at noon
Lima,25
`;

// Turns the readings into Fahrenheit, and keeps each annotation in its place.
using reader = new TabularReader(text, { comment: '#' });
await using writer = new TabularWriter(process.stdout, { comment: '#', leaveOpen: true });

while (reader.nextRecord()) {
  if (reader.fieldKind === 'annotation') {
    writer.writeAnnotation(reader.read(converters.string).replace('Celsius', 'Fahrenheit'));
    continue;
  }
  writer.writeField(reader.read(converters.string));
  writer.writeField(reader.read(converters.float64) * 1.8 + 32, converters.float64);
  writer.finishRecord();
}
