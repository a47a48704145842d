import { allCharacters, type CharacterSet } from "./regex-sets.js";

/** Groups of the pattern have their numbers, and those that a translation adds have symbols. */
export type GroupId = number | symbol;

export interface Repeat {
  readonly kind: "repeat";
  readonly body: RegexNode;
  readonly min: number;
  readonly max: number;
  readonly lazy: boolean;
}

export interface Look {
  readonly kind: "look";
  readonly body: RegexNode;
  readonly behind: boolean;
  readonly negated: boolean;
}

/** A regular expression of any dialect. Anchors are look-arounds, and flags are already applied. */
export type RegexNode =
  | { readonly kind: "set"; readonly set: CharacterSet }
  | { readonly kind: "sequence" | "alternation"; readonly items: readonly RegexNode[] }
  | { readonly kind: "group"; readonly body: RegexNode; readonly id: GroupId }
  | { readonly kind: "atomic"; readonly body: RegexNode }
  | { readonly kind: "reference"; readonly id: GroupId }
  | Repeat
  | Look;

export function oneOf(set: CharacterSet): RegexNode {
  return { kind: "set", set };
}

export function sequence(...items: readonly RegexNode[]): RegexNode {
  return items.length === 1 ? items[0]! : { kind: "sequence", items };
}

export function alternation(...items: readonly RegexNode[]): RegexNode {
  return items.length === 1 ? items[0]! : { kind: "alternation", items };
}

export function repeat(body: RegexNode, min: number, max: number, lazy = false): RegexNode {
  return { kind: "repeat", body, min, max, lazy };
}

/** A look-around, by what follows "(?" in its usual notation. */
export function look(operator: "=" | "!" | "<=" | "<!", body: RegexNode): RegexNode {
  return { kind: "look", body, behind: operator.startsWith("<"), negated: operator.endsWith("!") };
}

export const nothing = sequence();
export const anyCharacter = oneOf(allCharacters);
export const textStart = look("<!", anyCharacter);
export const textEnd = look("!", anyCharacter);

export function children(node: RegexNode): readonly RegexNode[] {
  if ("items" in node) return node.items;
  return "body" in node ? [node.body] : [];
}

/** The node and all that it contains. */
export function descendants(node: RegexNode): RegexNode[] {
  return [node, ...children(node).flatMap(descendants)];
}

/** Whether the node might match without consuming a character. */
export function canBeEmpty(node: RegexNode): boolean {
  switch (node.kind) {
    case "set":
      return false;
    case "look":
    case "reference":
      return true;
    case "alternation":
      return node.items.some(canBeEmpty);
    case "repeat":
      return node.min === 0 || canBeEmpty(node.body);
    default:
      return children(node).every(canBeEmpty);
  }
}

/** The most characters that the node can consume. */
export function maxLength(node: RegexNode): number {
  switch (node.kind) {
    case "set":
      return 1;
    case "look":
      return 0;
    case "reference":
      return Infinity;
    case "alternation":
      return Math.max(...node.items.map(maxLength));
    case "repeat":
      return node.max * maxLength(node.body) || 0;
    default:
      return children(node).reduce((sum, child) => sum + maxLength(child), 0);
  }
}
