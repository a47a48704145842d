/* schemas/samples.dfdl.xsd by hand, with no cursor: a loop that fills one object. */

export const sampleBytes = 82;

export const newSample = () => ({
  station: 0,
  sequence: 0,
  seconds: 0,
  millis: 0,
  status: 0,
  quality: 0,
  latitude: 0,
  longitude: 0,
  height: 0,
  pressure: 0,
  temperature: 0,
  dewPoint: 0,
  humidity: 0,
  cloud: 0,
  windSpeed: 0,
  windAngle: 0,
  gust: 0,
  rain: 0,
  snow: 0,
  visibility: 0,
  radiation: 0,
  soil: 0,
  water: 0,
  level: 0,
  flow: 0,
  battery: 0,
  solar: 0,
  signal: 0,
  resets: 0,
  checksum: 0,
});

export function readSample(view, at, sample) {
  sample.station = view.getUint16(at);
  sample.sequence = view.getUint32(at + 2);
  sample.seconds = view.getUint32(at + 6);
  sample.millis = view.getUint16(at + 10);
  sample.status = view.getUint8(at + 12);
  sample.quality = view.getUint8(at + 13);
  sample.latitude = view.getFloat64(at + 14);
  sample.longitude = view.getFloat64(at + 22);
  sample.height = view.getFloat32(at + 30);
  sample.pressure = view.getUint32(at + 34);
  sample.temperature = view.getInt16(at + 38);
  sample.dewPoint = view.getInt16(at + 40);
  sample.humidity = view.getUint8(at + 42);
  sample.cloud = view.getUint8(at + 43);
  sample.windSpeed = view.getUint16(at + 44);
  sample.windAngle = view.getUint16(at + 46);
  sample.gust = view.getUint16(at + 48);
  sample.rain = view.getUint16(at + 50);
  sample.snow = view.getUint16(at + 52);
  sample.visibility = view.getUint32(at + 54);
  sample.radiation = view.getFloat32(at + 58);
  sample.soil = view.getInt16(at + 62);
  sample.water = view.getInt16(at + 64);
  sample.level = view.getInt32(at + 66);
  sample.flow = view.getFloat32(at + 70);
  sample.battery = view.getUint16(at + 74);
  sample.solar = view.getUint16(at + 76);
  sample.signal = view.getInt8(at + 78);
  sample.resets = view.getUint8(at + 79);
  sample.checksum = view.getUint16(at + 80);
}
