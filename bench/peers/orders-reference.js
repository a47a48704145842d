/*
 * schemas/orders.dfdl.xsd by hand, at its fastest: one reused object for each kind of message, a
 * new DataView only when the datagram's buffer is another, and symbols that are made once.
 */

const messageBytes = { A: 34, F: 29, M: 33, R: 17 };
const headerBytes = 14;

/* Classes, since literals that start with the same key would share a layout. */
class Added {
  order = 0.5;
  side = "";
  shares = 0;
  symbol = "";
  price = 0;
}

class Filled {
  order = 0.5;
  shares = 0;
  trade = 0.5;
}

class Moved {
  order = 0.5;
  newOrder = 0.5;
  shares = 0;
  price = 0;
}

class Removed {
  order = 0.5;
}

class Message {
  kind = "";
  book = 0;
  time = 0.5;
  body;
}

export class OrderDecoder {
  message = new Message();
  added = new Added();
  filled = new Filled();
  moved = new Moved();
  removed = new Removed();
  buffer;
  view;
  /** By their first four bytes, and then their last four. */
  symbols = new Map();
  at = 0;
  end = 0;

  start(datagram) {
    const { buffer } = datagram;
    if (buffer !== this.buffer) this.view = new DataView((this.buffer = buffer));
    this.at = datagram.byteOffset;
    this.end = this.at + datagram.length;
  }

  /** Starts on a datagram that is one message, and returns 1. */
  startMessage(datagram) {
    this.start(datagram);
    return 1;
  }

  /** Starts on a packet, and returns how many messages it has. */
  startPacket(datagram) {
    this.start(datagram);
    this.take(headerBytes);
    return this.view.getUint16(this.at - 2);
  }

  read() {
    const view = this.view;
    const at = this.at;
    const { message } = this;
    const kind = view.getUint8(at);
    if (kind === 0x41) {
      this.take(messageBytes.A);
      const body = (message.body = this.added);
      body.order = view.getUint32(at + 9) * 2 ** 32 + view.getUint32(at + 13);
      body.side = String.fromCharCode(view.getUint8(at + 17));
      body.shares = view.getUint32(at + 18);
      body.symbol = this.symbolAt(at + 22);
      body.price = view.getUint32(at + 30);
    } else if (kind === 0x46) {
      this.take(messageBytes.F);
      const body = (message.body = this.filled);
      body.order = view.getUint32(at + 9) * 2 ** 32 + view.getUint32(at + 13);
      body.shares = view.getUint32(at + 17);
      body.trade = view.getUint32(at + 21) * 2 ** 32 + view.getUint32(at + 25);
    } else if (kind === 0x4d) {
      this.take(messageBytes.M);
      const body = (message.body = this.moved);
      body.order = view.getUint32(at + 9) * 2 ** 32 + view.getUint32(at + 13);
      body.newOrder = view.getUint32(at + 17) * 2 ** 32 + view.getUint32(at + 21);
      body.shares = view.getUint32(at + 25);
      body.price = view.getUint32(at + 29);
    } else if (kind === 0x52) {
      this.take(messageBytes.R);
      const body = (message.body = this.removed);
      body.order = view.getUint32(at + 9) * 2 ** 32 + view.getUint32(at + 13);
    } else throw new Error("unknown kind of message");
    message.kind = String.fromCharCode(kind);
    message.book = view.getUint16(at + 1);
    message.time = view.getUint16(at + 3) * 2 ** 32 + view.getUint32(at + 5);
    return message;
  }

  take(lengthInBytes) {
    if ((this.at += lengthInBytes) > this.end) throw new Error("the datagram is cut short");
  }

  symbolAt(at) {
    const head = this.view.getInt32(at);
    const tail = this.view.getInt32(at + 4);
    let byTail = this.symbols.get(head);
    if (byTail === undefined) this.symbols.set(head, (byTail = new Map()));
    let symbol = byTail.get(tail);
    if (symbol === undefined) {
      symbol = Buffer.from(this.buffer, at, 8).toString("latin1").trimEnd();
      byTail.set(tail, symbol);
    }
    return symbol;
  }
}
