import { Fault } from "../core/errors.js";
import { parseLiteral, type LiteralPart } from "../text/literal.js";

const entityNames =
  "NUL SOH STX ETX EOT ENQ ACK BEL BS HT LF VT FF CR SO SI DLE DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB ESC FS GS RS US SP DEL NBSP NEL LS";
const entitySyntax = /%%|%[#\w*+]+;/g;

let escapes: Map<string, string> | undefined;

/** What a match of `entitySyntax` stands for. Undefined if it is no entity, as "%%" is not. */
function entityOf(match: string): LiteralPart | undefined {
  try {
    return match === "%%" ? undefined : parseLiteral(match)[0];
  } catch (error) {
    if (error instanceof Fault) return undefined;
    throw error;
  }
}

/** Replaces character entities (section 18.5.3). As in Daffodil, a byte stands for a character too. */
export function decodeDfdlEntities(text: string): string {
  return text.replace(entitySyntax, (match) => {
    const entity = entityOf(match);
    if (entity?.kind === "byte") return String.fromCharCode(entity.value);
    return entity?.kind === "character" ? String.fromCodePoint(entity.codePoint) : match;
  });
}

/** Escapes percent signs and, as Daffodil does, every character that has a named entity. */
export function encodeDfdlEntities(text: string): string {
  escapes ??= new Map(
    entityNames.split(" ").map((name) => [decodeDfdlEntities(`%${name};`), `%${name};`]),
  ).set("%", "%%");
  let encoded = "";
  for (const character of text) encoded += escapes.get(character) ?? character;
  return encoded;
}

export function containsDfdlEntities(text: string): boolean {
  return text.match(entitySyntax)?.some((match) => entityOf(match) !== undefined) ?? false;
}
