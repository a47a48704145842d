import { describe, expect, it } from "vitest";
import { compileExample, cursorRecords, sampleOf, wholeLengths } from "./example.js";

const sample = sampleOf("capture/sample.pcap");
const bytesOf = (text) => new TextEncoder().encode(text);

function edited(offset, ...bytes) {
  const copy = sample.slice();
  copy.set(bytes, offset);
  return copy;
}

/** Where each packet starts, and where the file ends. */
const boundaries = [24];
while (boundaries.at(-1) < sample.length) {
  const start = boundaries.at(-1);
  boundaries.push(start + 16 + new DataView(sample.buffer).getUint32(start + 8, true));
}
const ipv4Start = (index) => boundaries[index] + 30;

describe.for([true, false])("the capture example, fast paths %s", async (fastPaths) => {
  const module = await compileExample("capture", "packet", fastPaths);

  it("reads the header and each kind of packet", () => {
    const { header, packet } = module.parse(sample);
    expect(header).toMatchObject({ magic: 0xa1b2c3d4, majorVersion: 2, snapLength: 65535 });
    const kinds = packet.map(({ ethernet }) => ethernet.ipv4?.$case ?? ethernet.etherType);
    expect(kinds).toEqual([0x0806, "udp", "udp", "tcp", "tcp", "tcp", "tcp", "tcp", "payload"]);
    expect(packet[1].ethernet.ipv4.udp).toMatchObject({ destinationPort: 53, length: 37 });
    expect(packet[6].ethernet.ipv4.tcp.payload).toEqual(
      bytesOf("GET / HTTP/1.1\r\nHost: example.org\r\n\r\n"),
    );
    expect(packet[8].ethernet.ipv4).toMatchObject({
      headerWords: 6,
      options: Uint8Array.of(1, 1, 1, 0),
    });
  });

  it("reads bit fields, options and padding", () => {
    expect(module.parse(sample).packet[3]).toMatchObject({
      seconds: 1767225600,
      microseconds: 3750,
      capturedLength: 60,
      ethernet: {
        $case: "ipv4",
        destination: Uint8Array.of(2, 0, 0, 0, 0, 7),
        padding: new Uint8Array(2),
        ipv4: {
          version: 4,
          totalLength: 44,
          dontFragment: 1,
          moreFragments: 0,
          source: 0xc000020a,
          tcp: {
            sequenceNumber: 3e9,
            headerWords: 6,
            flags: 2,
            options: Uint8Array.of(2, 4, 5, 180),
          },
        },
      },
    });
  });

  it("leaves a fragment as bytes", () => {
    const { ipv4 } = module.parse(edited(ipv4Start(1) + 6, 0x01, 0x02)).packet[1].ethernet;
    expect(ipv4).toMatchObject({ $case: "payload", fragmentOffset: 0x102 });
    expect(ipv4.payload).toHaveLength(37);
  });

  it("gives the same packets through the cursor", () => {
    expect(cursorRecords(module, sample)).toEqual(module.parse(sample).packet);
  });

  it("unparses to the same bytes, also by way of XML and JSON", () => {
    const value = module.parse(sample);
    expect(module.unparse(value)).toEqual(sample);
    expect(module.unparse(module.fromXml(module.toXml(value)))).toEqual(sample);
    expect(module.unparse(module.fromJson(module.toJson(value)))).toEqual(sample);
  });

  it("computes the lengths of edited packets", () => {
    const value = module.parse(sample);
    value.packet[1].ethernet.ipv4.udp.payload = new Uint8Array(100);
    Object.assign(value.packet[6].ethernet.ipv4.tcp, {
      options: new Uint8Array(8),
      payload: bytesOf("hello"),
    });
    const { packet } = module.parse(module.unparse(value));
    expect(packet[1]).toMatchObject({
      capturedLength: 142,
      ethernet: { ipv4: { totalLength: 128, udp: { length: 108 } } },
    });
    expect(packet[6]).toMatchObject({
      capturedLength: 67,
      ethernet: { ipv4: { totalLength: 53, tcp: { headerWords: 7, payload: bytesOf("hello") } } },
    });
  });

  it("refuses a file that is cut anywhere but between packets", () => {
    expect(wholeLengths(module, sample)).toEqual(boundaries);
  });

  it.for([
    ["not a little-endian pcap file", edited(0, 0xa1, 0xb2, 0xc3, 0xd4)],
    ["the link type is not Ethernet", edited(20, 101)],
    ["the IPv4 lengths do not fit", edited(ipv4Start(1) + 2, 0xff)],
    ["the UDP length disagrees", edited(ipv4Start(1) + 25, 9)],
    ["the TCP header does not fit", edited(ipv4Start(3) + 32, 0xf0)],
  ])("says that %s", ([message, data]) => {
    expect(() => module.parse(data)).toThrow(message);
  });
});
