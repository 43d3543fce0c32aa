import { converters, defineHandler, parse, stringify } from 'tabulon';

type Point = [latitude: number, longitude: number];

// A tuple has no class to decorate, so its handler reads and writes the fields itself.
const point = defineHandler<Point>({
  name: 'Point',
  header: ['lat', 'lon'],
  read: (reader) => [reader.read(converters.float64), reader.read(converters.float64)],
  write(writer, [latitude, longitude]) {
    writer.writeField(latitude, converters.float64);
    writer.writeField(longitude, converters.float64);
  },
});

const points = parse(point, 'lat,lon\n59.91,10.75\n-12.05,-77.04\n');
console.log(JSON.stringify(points));
process.stdout.write(stringify(point, points, { delimiter: ';' }));
