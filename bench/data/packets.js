import { oneDocument, Random, recordsUpTo } from "./random.js";

const bigEndian16 = (...values) => Buffer.from(Uint16Array.from(values).buffer).swap16();

function littleEndian32(...values) {
  const bytes = Buffer.alloc(values.length * 4);
  values.forEach((value, index) => bytes.writeUInt32LE(value, index * 4));
  return bytes;
}

function tcp(random) {
  const options = random.bytes(random.pick([0, 0, 12, 12, 20]));
  const most = random.pick([0, 0, 0, 0, 100, 100, 400, 400, 1440, 1440]);
  return Buffer.concat([
    bigEndian16(random.between(1024, 65535), random.pick([22, 80, 443, 5432])),
    random.bytes(8),
    Buffer.of((5 + options.length / 4) << 4, random.pick([0x10, 0x18, 0x18, 0x02, 0x11])),
    random.bytes(4),
    bigEndian16(0),
    options,
    random.bytes(random.between(most / 4, most)),
  ]);
}

function udp(random) {
  const payload = random.bytes(random.between(20, 300));
  const ports = [random.between(1024, 65535), random.pick([53, 123, 514])];
  return Buffer.concat([bigEndian16(...ports, 8 + payload.length), random.bytes(2), payload]);
}

const icmpEcho = (random) => Buffer.concat([Buffer.of(random.pick([0, 8]), 0), random.bytes(38)]);

const protocols = [...Array(15).fill([6, tcp]), ...Array(4).fill([17, udp]), [1, icmpEcho]];

function ipv4(random) {
  const [protocol, bodyOf] = random.pick(protocols);
  const body = bodyOf(random);
  const [identification, flags] = [random.between(0, 65535), random.pick([0, 0x4000])];
  const words = [0x4500, 20 + body.length, identification, flags, (64 << 8) | protocol];
  const addresses = [
    0xc0a8,
    random.between(1, 1023),
    ...random.list(2, 2, () => random.uint32() >>> 16),
  ];
  const sum = [...words, ...addresses].reduce((total, word) => total + word);
  const checksum = ~(sum % 0xffff || 0xffff);
  return Buffer.concat([bigEndian16(...words, checksum, ...addresses), body]);
}

/** A pcap file of TCP, UDP and ICMP over IPv4, with short frames padded as Ethernet pads them. */
export function packets(sizeInBytes) {
  const random = new Random(1);
  const records = recordsUpTo(sizeInBytes, (index) => {
    const frame = Buffer.concat([random.bytes(12), bigEndian16(0x0800), ipv4(random)]);
    const length = Math.max(frame.length, 60);
    const time = [1_700_000_000 + (index >> 6), random.between(0, 999_999)];
    return Buffer.concat([littleEndian32(...time, length, length), frame], 16 + length);
  });
  return oneDocument(records, littleEndian32(0xa1b2c3d4, 0x00040002, 0, 0, 65535, 1));
}
