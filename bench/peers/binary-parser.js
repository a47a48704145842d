import { Parser } from "binary-parser";

/*
 * One flat object for each packet. That is binary-parser's fastest form: to read a parent's length
 * from a nested object it would need its context variables.
 */

const tcp = new Parser()
  .uint16be("sourcePort")
  .uint16be("destinationPort")
  .uint32be("sequenceNumber")
  .uint32be("acknowledgement")
  .bit4("headerWords")
  .bit4("reserved")
  .uint8("flags")
  .uint16be("window")
  .uint16be("checksum")
  .uint16be("urgentPointer")
  .buffer("options", {
    length() {
      return 4 * (this.headerWords - 5);
    },
  })
  .buffer("payload", {
    length() {
      return this.ip_totalLength - 4 * (this.ip_headerWords + this.headerWords);
    },
  });

const udp = new Parser()
  .uint16be("sourcePort")
  .uint16be("destinationPort")
  .uint16be("length")
  .uint16be("checksum")
  .buffer("payload", {
    length() {
      return this.length - 8;
    },
  });

const ipv4 = new Parser()
  .bit4("ip_version")
  .bit4("ip_headerWords")
  .bit6("ip_serviceClass")
  .bit2("ip_congestion")
  .uint16be("ip_totalLength")
  .uint16be("ip_identification")
  .bit1("ip_reserved")
  .bit1("ip_dontFragment")
  .bit1("ip_moreFragments")
  .bit13("ip_fragmentOffset")
  .uint8("ip_timeToLive")
  .uint8("ip_protocol")
  .uint16be("ip_checksum")
  .uint32be("ip_source")
  .uint32be("ip_destination")
  .buffer("ip_options", {
    length() {
      return 4 * (this.ip_headerWords - 5);
    },
  })
  .choice({
    tag() {
      return this.ip_moreFragments === 1 || this.ip_fragmentOffset > 0 ? -1 : this.ip_protocol;
    },
    choices: { 6: tcp, 17: udp },
    defaultChoice: new Parser().buffer("payload", {
      length() {
        return this.ip_totalLength - 4 * this.ip_headerWords;
      },
    }),
  })
  .buffer("padding", {
    length() {
      return this.capturedLength - 14 - this.ip_totalLength;
    },
  });

const packet = new Parser()
  .uint32le("seconds")
  .uint32le("microseconds")
  .uint32le("capturedLength")
  .uint32le("originalLength")
  .buffer("destination", { length: 6 })
  .buffer("source", { length: 6 })
  .uint16be("etherType")
  .choice({
    tag: "etherType",
    choices: { 0x0800: ipv4 },
    defaultChoice: new Parser().buffer("payload", {
      length() {
        return this.capturedLength - 14;
      },
    }),
  });

const capture = new Parser()
  .uint32le("magic", { assert: 0xa1b2c3d4 })
  .uint16le("majorVersion")
  .uint16le("minorVersion")
  .int32le("zoneOffset")
  .uint32le("accuracy")
  .uint32le("snapLength")
  .uint32le("linkType", { assert: 1 })
  .array("packet", { type: packet, readUntil: "eof" });

export const parseWithBinaryParser = (bytes) => capture.parse(bytes);
