import type { TagContent, TagRole } from "../../runtime-min/converters/tag.js";
import { isIntegerPrimitive } from "../../runtime-min/core/simple-types.js";
import { choosePrefixes } from "../../runtime-min/infoset/write-xml.js";
import { declarationsOf } from "../../runtime-min/infoset/xml-scopes.js";
import { XSI_NAMESPACE } from "../../runtime-min/infoset/xml-text.js";
import { isBigInteger } from "../../generator/schema/value-type.js";
import type { ElementTerm, SimpleContent } from "../../generator/terms/term.js";
import { canBeNull, elementsOf } from "../../generator/terms/traits.js";
import {
  code,
  Imported,
  joined,
  rt,
  type Code,
  type Declaration,
  type Operand,
} from "../code/code.js";
import type { RawValue } from "../context/infoset.js";
import type { Place } from "../context/place.js";
import type { Program } from "../context/program.js";
import { DirectSink } from "./direct.js";
import { mayOverflow } from "./occurrences.js";
import type { ReusedSink } from "./reused.js";

/** The elements of the infoset, level by level, which is the order in which they pick prefixes. */
function visibleElements(root: ElementTerm): ElementTerm[] {
  const reached = new Set([root]);
  for (const { content } of reached) {
    if (content.kind !== "complex") continue;
    for (const child of elementsOf(content.type.group)) if (!child.hidden) reached.add(child);
  }
  return [...reached];
}

function contentOf({ content }: ElementTerm): TagContent {
  if (content.kind === "complex") return "children";
  const { primitive } = content.type;
  const isBare =
    isIntegerPrimitive(primitive) || ["boolean", "decimal", "float", "double"].includes(primitive);
  return isBare ? "literal" : "string";
}

/** Writes JSON, JSON Lines or XML, as the `TextOutput` that it is given says. */
export class TextSink extends DirectSink {
  readonly outputType = rt.TextOutput;
  readonly #prefixes: ReadonlyMap<string, string>;
  readonly #rootAttributes: string;

  constructor(program: Program, plain: ReusedSink) {
    super(program, plain);
    const elements = visibleElements(program.plan.document.root);
    this.#prefixes = choosePrefixes(elements);
    this.#rootAttributes =
      declarationsOf([...this.#prefixes].map(([namespace, prefix]) => [prefix, namespace])) +
      (elements.some(canBeNull) ? ` xmlns:xsi="${XSI_NAMESPACE}"` : "");
  }

  override verb(waits: boolean): string {
    return waits ? "resumeConverting" : "convert";
  }

  #roleOf(element: ElementTerm): TagRole {
    const { document, records } = this.program.plan;
    if (element === document.root) return "root";
    if (element === records.element) return "record";
    return element.isArray ? "item" : "member";
  }

  #tagOf(element: ElementTerm): Declaration {
    const { name, namespace, location } = element;
    const [role, content, prefix] = [
      this.#roleOf(element),
      contentOf(element),
      this.#prefixes.get(namespace),
    ];
    const xmlStart =
      (prefix ? `${prefix}:${name}` : name) + (role === "root" ? this.#rootAttributes : "");
    const operands = [name, content, role, xmlStart].slice(
      0,
      xmlStart !== name ? 4 : role !== "member" ? 3 : 2,
    );
    const kind = [role !== "member" && role, content].filter(Boolean).join(" ");
    const user = { location, name: `${name} ${kind}`, owner: prefix ?? `${name} ${kind}` };
    return this.program.built(`${name}Tag`, code`new ${rt.Tag}(${joined(operands)})`, user);
  }

  /** Calls a method of the output with the element's tag. */
  #call({ frame }: Place, element: ElementTerm, method: Code, ...operands: Operand[]): Code {
    return code`${frame.output}.${method}(${joined([this.#tagOf(element), ...operands])})`;
  }

  #write(place: Place, element: ElementTerm, method: Code, ...operands: Operand[]): true {
    place.out.line(code`${this.#call(place, element, method, ...operands)};`);
    return true;
  }

  mark({ out, frame: { output } }: Place): () => void {
    const length = out.constant("written", code`${output}.length`);
    const depth = out.constant("depth", code`${output}.depth`);
    return () => out.line(code`${output}.rollBack(${length}, ${depth});`);
  }

  protected writeComplex(place: Place, element: ElementTerm): () => void {
    const start = place.out.result(
      `${element.name}Children`,
      this.#call(place, element, code`open`),
    );
    return () => this.#write(place, element, code`close`, start);
  }

  protected writeNil(place: Place, element: ElementTerm): void {
    this.#write(place, element, code`nil`);
  }

  protected writeValue(place: Place, element: ElementTerm, value: Operand): void {
    const { type } = element.content as SimpleContent;
    const { primitive } = type;
    const write = (method: Code, ...operands: Operand[]) =>
      void this.#write(place, element, method, ...operands);
    if (primitive === "hexBinary") write(code`span`, value);
    else if (primitive === "boolean") write(code`literal`, code`String(${value})`);
    else if (primitive === "float" || primitive === "double")
      write(code`floating`, primitive, value);
    else if (primitive === "decimal") write(code`numeral`, value);
    else if (!isIntegerPrimitive(primitive)) write(code`string`, value);
    else if (isBigInteger(type)) write(code`numeral`, code`String(${value})`);
    else write(code`integer`, value);
  }

  protected writeRaw(place: Place, element: ElementTerm, value: RawValue): Operand {
    switch (value.kind) {
      case "text": {
        const plain = this.program.built(
          `${value.charset.name} plain bytes`,
          code`${rt.plainBytesOf}(${new Imported(value.charset)})`,
        );
        return this.#call(place, element, code`copy`, place.view, value.from, value.to, plain);
      }
      case "utf16":
        return false;
      case "digits":
        return this.#call(place, element, code`digits`, value.scale);
      case "bytes":
        return this.#write(place, element, code`hex`, place.bytes, value.from, value.count);
      case "scaled":
        return this.#write(place, element, code`scaled`, value.unscaled, value.scale);
      case "halves":
        return this.#write(place, element, code`halves`, value.high, value.low);
      case "calendar": {
        const { primitive } = (element.content as SimpleContent).type;
        return this.#write(place, element, code`calendar`, primitive, value.fields);
      }
    }
  }

  protected writeOccurrences(place: Place, element: ElementTerm): (count: Operand) => void {
    const { out, frame } = place;
    if (!element.isArray && !mayOverflow(place, element)) return () => {};
    const before = out.constant(`before ${element.name}`, code`${frame.output}.length`);
    if (!element.isArray)
      return (count) =>
        out.if(code`${count} > 1`, () => this.#write(place, element, code`gather`, before));
    this.#write(place, element, code`openList`);
    return (count) => out.line(code`${frame.output}.closeList(${before}, ${count});`);
  }
}
