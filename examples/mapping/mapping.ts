/* EDIFACT orders to the warehouse's records and back, one order at a time. */
import * as edifact from "./generated/edifact/index.js";
import * as warehouse from "./generated/warehouse/index.js";
import { productByArticle, productByGtin } from "./products.js";

type Bytes = AsyncIterable<Uint8Array>;

function refuse(orderId: string, reason: string): never {
  throw new Error(`order ${orderId}: ${reason}`);
}

/** Decimals are exact text, and the schemas allow no sign and at most two places. */
function cents(amount: warehouse.DecimalString): bigint {
  const [whole = "", fraction = ""] = amount.split(".");
  return BigInt(whole + fraction.padEnd(2, "0"));
}

function totalOf(items: readonly warehouse.Item[]): warehouse.DecimalString {
  const sum = items.reduce((sum, item) => sum + BigInt(item.units) * cents(item.unitPrice), 0n);
  return `${sum / 100n}.${String(sum % 100n).padStart(2, "0")}`;
}

function warehouseOrder(order: edifact.Order): warehouse.Order {
  const item = order.line.map(({ position, gtin, quantity, price }): warehouse.Item => {
    const { article, name } =
      productByGtin.get(gtin) ?? refuse(order.number, `no product has the GTIN ${gtin}`);
    return { position, article, name, units: quantity, unitPrice: price };
  });
  return {
    messageId: order.reference,
    orderId: order.number,
    day: order.issued,
    remark: order.note ?? "",
    customer: order.buyer,
    item,
    total: totalOf(item),
  };
}

function edifactOrder(order: warehouse.Order): edifact.OrderInput {
  const total = totalOf(order.item);
  if (cents(total) !== cents(order.total)) {
    refuse(order.orderId, `the items come to ${total}, but the total is ${order.total}`);
  }
  return {
    reference: order.messageId,
    number: order.orderId,
    issued: order.day,
    note: order.remark || undefined,
    buyer: order.customer,
    line: order.item.map(({ position, article, units, unitPrice }): edifact.Line => {
      const { gtin } =
        productByArticle.get(article) ?? refuse(order.orderId, `there is no article ${article}`);
      return { position, gtin, quantity: units, price: unitPrice };
    }),
  };
}

async function* mapped<From, To>(orders: AsyncIterable<From>, map: (order: From) => To) {
  for await (const order of orders) yield map(order);
}

export function toWarehouse(bytes: Bytes): Bytes {
  const orders = edifact.stream(bytes, { validate: true });
  return warehouse.unparseStream(mapped(orders, warehouseOrder), {
    validate: true,
    // This is called once the first order is there, and so the header too.
    document(): { heading: warehouse.Heading } {
      const { reference, sender, recipient, prepared } = orders.document.header;
      return { heading: { batchId: reference, from: sender, to: recipient, created: prepared } };
    },
  });
}

export function toEdifact(bytes: Bytes): Bytes {
  const orders = warehouse.stream(bytes, { validate: true });
  return edifact.unparseStream(mapped(orders, edifactOrder), {
    validate: true,
    document(): { header: edifact.Header } {
      const { batchId, from, to, created } = orders.document.heading;
      return { header: { reference: batchId, sender: from, recipient: to, prepared: created } };
    },
  });
}
