import { annotation, schemaXml } from "./markup.js";

/*
 * Random text schemas in which little but a failed conversion or assert tells the alternatives
 * apart. Their data is made of a few characters, so that it often fits in an unintended way.
 */

class Guesswork {
  #names = 0;
  #types = [];

  constructor(random) {
    this.random = random;
    // Fields of one length pass for each other most easily.
    this.lengths = random.pick([[1], [undefined], [undefined, 1, 2]]);
  }

  /** Most often nothing. */
  framing() {
    const { random } = this;
    const initiator = random.chance(0.15) ? random.pick(["A", "B", "A1"]) : "";
    const terminator = random.chance(0.1) ? random.pick([";", ","]) : "";
    const xml = `dfdl:initiator="${initiator}" dfdl:terminator="${terminator}"`;
    return { xml, around: (data) => initiator + data + terminator };
  }

  field() {
    const { random } = this;
    const isNumber = random.chance(0.6);
    const length = random.pick(this.lengths);
    const test = isNumber ? ". ne 2" : random.pick([". ne 'x'", ". ne ''"]);
    const kind = random.pick(["assert", "discriminator"]);
    const extent = length ? `"explicit" dfdl:length="${length}"` : '"delimited"';
    const character = () => random.pick(isNumber ? ["1", "1", "2"] : ["x", "x", "y", "1"]);
    return {
      attributes: `type="xs:${isNumber ? "int" : "string"}" dfdl:lengthKind=${extent}`,
      body: random.chance(0.25) ? annotation(`<dfdl:${kind} test="{ ${test} }"/>`) : "",
      data: () => Array.from({ length: length ?? random.between(0, 2) }, character).join(""),
    };
  }

  complex(depth, withRecords) {
    const { random } = this;
    const isKnown = !withRecords && this.#types.length > 0 && random.chance(0.3);
    if (!isKnown) {
      const group = this.group(depth, withRecords);
      this.#types.push({ ...group, name: `t${this.#names++}` });
    }
    const { name, data } = isKnown ? random.pick(this.#types) : this.#types.at(-1);
    const isBoxed = !withRecords && random.chance(0.15);
    return {
      attributes: `type="${name}" dfdl:lengthKind=${isBoxed ? '"explicit" dfdl:length="4"' : '"implicit"'}`,
      body: "",
      data: isBoxed ? () => data().padEnd(4, "y") : data,
    };
  }

  /** `items` gives the data of each occurrence. */
  element({ attributes, body, data }, [min, max], name = `e${this.#names++}`) {
    const { random } = this;
    const { xml, around } = this.framing();
    const kind = min === max || random.chance(0.8) ? "implicit" : "parsed";
    const occurs = `minOccurs="${min}" maxOccurs="${max}" dfdl:occursCountKind="${kind}"`;
    const count = () => random.between(min, max === "unbounded" ? 3 : max);
    return {
      xml: `<xs:element name="${name}" ${attributes} ${occurs} ${xml}>${body}</xs:element>`,
      items: () => Array.from({ length: count() }, () => around(data())),
    };
  }

  child(depth, isBranch) {
    const { random } = this;
    const content = depth > 0 && random.chance(0.2) ? this.complex(depth - 1) : this.field();
    const bounds =
      isBranch || random.chance(0.65)
        ? [1, 1]
        : random.pick([
            [0, 1],
            [0, 2],
            [2, 2],
          ]);
    return this.element(content, bounds);
  }

  group(depth, withRecords) {
    const { random } = this;
    const isChoice = !withRecords && random.chance(0.3);
    const some = (least, most) =>
      Array.from({ length: random.between(least, most) }, () => this.child(depth, isChoice));
    const children = withRecords
      ? [
          ...some(0, 1),
          this.element(this.complex(depth), [0, "unbounded"], "record"),
          ...some(0, random.pick([0, 4, 4])),
        ]
      : some(2, 3);
    const xml = children.map((each) => each.xml).join("");
    if (isChoice)
      return { xml: `<xs:choice>${xml}</xs:choice>`, data: () => random.pick(children).items()[0] };
    const separator = random.pick(["", "", ",", "|"]);
    const position = random.pick(["infix", "infix", "postfix", "prefix"]);
    const policy = random.pick(["anyEmpty", "anyEmpty", "trailingEmpty"]);
    const join = (items) =>
      position === "infix"
        ? items.join(separator)
        : items
            .map((each) => (position === "prefix" ? separator + each : each + separator))
            .join("");
    return {
      xml: `<xs:sequence dfdl:separator="${separator}" dfdl:separatorPosition="${position}" dfdl:separatorSuppressionPolicy="${policy}">${xml}</xs:sequence>`,
      data: () => join(children.flatMap((each) => each.items())),
    };
  }

  schema() {
    const { attributes, data } = this.complex(1, true);
    const types = this.#types.map(
      ({ name, xml }) => `<xs:complexType name="${name}">${xml}</xs:complexType>`,
    );
    const format = { encoding: "ISO-8859-1", representation: "text", textNumberPattern: "0" };
    const text = schemaXml(format, `<xs:element name="root" ${attributes}/>${types.join("")}`, []);
    return { text, data };
  }
}

/** A schema's `text`, the path of its `records`, and a maker of its `data`. */
export function randomGuesswork(random) {
  const { text, data } = new Guesswork(random).schema();
  const slip = () => random.pick(["", "x", "1", "2", ",", "|", ";", "A", "B"]);
  const blurred = (each) => (random.chance(0.03) ? random.pick([each, ""]) + slip() : each);
  return { text, records: "record", data: () => Buffer.from([...data()].map(blurred).join("")) };
}
