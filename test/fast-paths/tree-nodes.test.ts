import { expect, it } from "vitest";
import { bytesOf, element, group, line, many, moduleOf } from "../streaming/schemas.js";

it("a tree is plain objects and arrays, of any length and shared with no other", async () => {
  const cell = group("cell", element("text", "xs:string"), "", `${many} dfdl:initiator="+"`);
  const row = group("row", cell, 'dfdl:separator=","', `${many} ${line}`);
  const { parse } = await moduleOf(group("table", row));
  const rows = [0, 1, 2, 3, 4, 20, 0].map((length) => ({
    cell: Array.from({ length }, (_, at) => ({ text: `t${at}` })),
  }));
  const lines = rows.map(({ cell }) => `${cell.map(({ text }) => `+${text}`).join(",")}\n`);
  const tree = parse(bytesOf(lines.join("")));
  expect(tree).toStrictEqual({ row: rows });
  expect(Object.getPrototypeOf(tree.row[1])).toBe(Object.prototype);
  expect(tree.row[0].cell).not.toBe(tree.row[6].cell);
});
