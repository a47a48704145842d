import type { ColumnField } from "../../runtime-min/columns/fields.js";
import type { TableUse } from "../../generator/analysis/plan/columns.js";
import type { Constant } from "../../generator/codecs/plan.js";
import {
  code,
  Declaration,
  joined,
  Local,
  rt,
  runtimeType,
  verbatim,
  type Operand,
} from "../code/code.js";
import { literal } from "../code/literals.js";
import { publicAlias, publicFunction, publicType } from "../code/surface.js";
import type { Program } from "../context/program.js";
import { ColumnsSink } from "../sinks/columns.js";
import { checkedOptions } from "../sinks/description.js";
import type { PublicTypes } from "../sinks/public-types.js";
import { cursorParserOf, directParserOf, objectConstant, reusedSinkOf } from "./processors.js";

/* The functions of a generated module that give its records as a table. */

const [data, options] = [new Local("data"), new Local("options")];

const arrayTypes = {
  int8: "Int8Array",
  int16: "Int16Array",
  int32: "Int32Array",
  int64: "BigInt64Array",
  uint8: "Uint8Array",
  uint16: "Uint16Array",
  uint32: "Uint32Array",
  uint64: "BigUint64Array",
  float32: "Float32Array",
  float64: "Float64Array",
  date: "Int32Array",
  time: "Int32Array",
  timestamp: "BigInt64Array",
  boolean: "Uint8Array",
  decimal: "Uint32Array",
};

/** `name` is that of the element, which the item of a list lacks. */
function columnType(program: Program, field: ColumnField, name: string): Operand {
  switch (field.type) {
    case "string":
    case "binary":
      return runtimeType("BytesColumn");
    case "list":
      return code`${runtimeType("ListColumn")}<${columnType(program, field.item, name)}>`;
    case "struct":
      return code`${runtimeType("StructColumn")}<${columnsType(program, field.fields, `${name} columns`)}>`;
    default:
      return code`${runtimeType("ValueColumn")}<${verbatim(arrayTypes[field.type])}>`;
  }
}

function columnsType(program: Program, fields: readonly ColumnField[], hint: string): Declaration {
  const memberOf = (field: ColumnField) => ({
    key: field.name,
    type: columnType(program, field, field.name),
    isReadonly: true,
    comment: field.type === "decimal" ? `decimal(${field.precision}, ${field.scale})` : field.type,
  });
  return program.once(`columns type ${program.idOf(fields)}`, () =>
    publicType(hint, undefined, () => ({ kind: "object", members: fields.map(memberOf) })),
  );
}

function fieldLiteral(program: Program, field: ColumnField, name: string): Operand {
  const head = code`name: ${field.name}, type: ${field.type}${field.nullable && code`, nullable: true`}`;
  if (field.type === "list")
    return code`{ ${head}, item: ${fieldLiteral(program, field.item, name)} }`;
  if (field.type !== "struct") return literal(field as Constant);
  return code`{ ${head}, fields: ${fieldsConstant(program, field.fields, name)} }`;
}

function fieldsConstant(
  program: Program,
  fields: readonly ColumnField[],
  name: string,
): Declaration {
  const build = (self: Declaration) => {
    const items = fields.map((each) => fieldLiteral(program, each, each.name));
    return code`const ${self}: readonly ${runtimeType("ColumnField")}[] = [\n${joined(items, ",\n")},\n];`;
  };
  return program.once(
    `fields ${program.idOf(fields)}`,
    () => new Declaration({ file: "infoset", hint: `${name} fields`, kind: "constant" }, build),
  );
}

/** The parser that fills the columns, and the runtime's `TableInfo`. */
function tableOf(program: Program, use: TableUse) {
  const { records } = program.plan;
  const plan = records.table(use);
  const { path, fields, isOneValue, batchSize } = plan.info;
  const [name, verb] = use === "text" ? ["csv", "list"] : ["columns", "tabulate"];
  const info = objectConstant("infoset", `${name}Table`, runtimeType("TableInfo"), [
    code`path: ${path}`,
    code`fields: ${fieldsConstant(program, fields, records.element.name)}`,
    isOneValue && code`isOneValue: true`,
    code`batchSize: ${batchSize}`,
  ]);
  const sink = new ColumnsSink(program, reusedSinkOf(program), plan, verb);
  const parser = plan.canBeDirect
    ? directParserOf(program, sink, `${name}Parser`)
    : code`() => ${cursorParserOf(program)}`;
  return { fields, operands: [parser, info] };
}

export function csvFunctions(program: Program, types: PublicTypes): Declaration[] {
  const write = new Local("write");
  const settings = publicAlias(
    "CsvConvertOptions",
    undefined,
    () => code`${runtimeType("CsvOptions")}<${types.variables}>`,
  );
  const operands = [...tableOf(program, "text").operands, write, checkedOptions(program, options)];
  const open = publicFunction("csvConverter", {
    comment: "Turns chunks of data into CSV. What `write` gets is valid until it returns.",
    parameters: [
      { name: write, type: code`(bytes: Uint8Array) => void` },
      { name: options, type: settings, isOptional: true },
    ],
    returns: runtimeType("Converter"),
    result: code`new ${rt.CsvConverter}(${joined(operands)})`,
  });
  return [open, settings];
}

export function columnsFunctions(program: Program, types: PublicTypes): Declaration[] {
  const { records } = program.plan;
  const table = tableOf(program, "columns");
  const columns = columnsType(program, table.fields, "Columns");
  const typeArguments = code`<${columns}, ${records.route.length > 0 ? types.root : code`undefined`}>`;
  const settings = publicAlias(
    "ColumnsOptions",
    undefined,
    () => code`${runtimeType("ColumnOptions")}<${types.variables}>`,
  );
  const operands = [...table.operands, data, checkedOptions(program, options)];
  const open = publicFunction("columns", {
    comment:
      "Reads batches of records into the same columns. Without data, feed it with push and end.",
    parameters: [
      { name: data, type: code`Uint8Array`, isOptional: true },
      { name: options, type: settings, isOptional: true },
    ],
    returns: code`${runtimeType("ColumnCursor")}${typeArguments}`,
    result: code`${rt.openColumns}${typeArguments}(${joined(operands)})`,
  });
  return [open, columns, settings];
}
