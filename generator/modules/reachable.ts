import { Declaration, Imported, Mention, type ModuleFile } from "../../templates/code/code.js";

/** What one declaration names, each once, in order of appearance. */
export interface Uses {
  readonly declarations: readonly Declaration[];
  readonly imports: readonly Imported[];
}

/** Declarations, each after those that it names, unless they name each other. */
export type Reachable = ReadonlyMap<Declaration, Uses>;

function usesOf(declaration: Declaration): Uses {
  const declarations = new Set<Declaration>();
  const imports = new Set<Imported>();
  for (const token of declaration.tokens) {
    if (token instanceof Imported) imports.add(token);
    else if (token instanceof Mention) token.gathering.items.add(token.item);
    else if (token instanceof Declaration && token !== declaration) declarations.add(token);
  }
  return { declarations: [...declarations], imports: [...imports] };
}

/** Finds the uses of all that is not gathered, which fills the gatherings. */
function gather(roots: readonly Declaration[]): Map<Declaration, Uses> {
  const found = new Map<Declaration, Uses>();
  const queue = new Set(roots);
  for (const declaration of queue) {
    if (declaration.options.isGathered) continue;
    const uses = usesOf(declaration);
    found.set(declaration, uses);
    for (const used of uses.declarations) queue.add(used);
  }
  return found;
}

/** Keeps a stack of its own, since a chain of declarations is as long as the schema is deep. */
export function findReachable(roots: readonly Declaration[]): Reachable {
  const known = gather(roots);
  const done = new Map<Declaration, Uses>();
  const seen = new Set<Declaration>();
  const stack: { declaration: Declaration; uses: Uses; next: number }[] = [];
  const enter = (declaration: Declaration) => {
    if (seen.has(declaration)) return;
    seen.add(declaration);
    stack.push({ declaration, uses: known.get(declaration) ?? usesOf(declaration), next: 0 });
  };
  for (const root of roots) {
    enter(root);
    for (let top; (top = stack.at(-1));) {
      const used = top.uses.declarations[top.next++];
      if (used) enter(used);
      else done.set(stack.pop()!.declaration, top.uses);
    }
  }
  return done;
}

const fileRanks: Readonly<Record<ModuleFile, number>> = {
  types: 0,
  sites: 1,
  formats: 2,
  infoset: 3,
  parse: 4,
  trace: 5,
  unparse: 6,
  cursor: 7,
  convert: 8,
  index: 9,
};

/**
 * The file of each declaration. A file imports values only from those of lower rank, so that none
 * is read before it is initialised. A declaration that would break the rule moves up.
 */
export function assignFiles(reachable: Reachable): ReadonlyMap<Declaration, ModuleFile> {
  const files = new Map([...reachable.keys()].map((each) => [each, each.options.file]));
  for (let hasMoved = true; hasMoved;) {
    hasMoved = false;
    for (const [declaration, { declarations }] of reachable) {
      if (declaration.options.kind === "type") continue;
      for (const used of declarations) {
        const file = files.get(used)!;
        if (used.options.kind === "type") continue;
        if (fileRanks[file] <= fileRanks[files.get(declaration)!]) continue;
        files.set(declaration, file);
        hasMoved = true;
      }
    }
  }
  // Sites and formats have files of their own so that several others can share them.
  const isShared = (file: ModuleFile) => file === "sites" || file === "formats";
  const [user, other] = new Set(
    [...files.values()].filter((file) => !isShared(file) && file !== "types" && file !== "index"),
  );
  if (user && !other) for (const [each, file] of files) if (isShared(file)) files.set(each, user);
  return files;
}
