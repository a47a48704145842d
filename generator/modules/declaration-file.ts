import ts from "typescript";
import type { Binding, Linkage } from "./linkage.js";
import { runtimeFileOf, runtimeSource } from "./runtime-files.js";

/* One .d.ts for a bundle. The runtime's types are in a namespace, apart from the schema's names. */

function declarationsOf(source: string): string {
  const compilerOptions = { target: ts.ScriptTarget.ES2022, newLine: ts.NewLineKind.LineFeed };
  return ts.transpileDeclaration(source, { compilerOptions }).outputText;
}

/** The names that a runtime file imports, and the statements that declare its own. */
function readRuntimeFile(file: string): Map<string, ts.Statement | "imported"> {
  const text = declarationsOf(runtimeSource(file));
  const names = new Map<string, ts.Statement | "imported">();
  for (const statement of ts.createSourceFile("file.d.ts", text, ts.ScriptTarget.ES2022, true)
    .statements) {
    if (ts.isImportDeclaration(statement)) {
      statement.importClause?.namedBindings?.forEachChild(
        (each) => void names.set(each.getText().replace(/^type /, ""), "imported"),
      );
      continue;
    }
    const nodes = ts.isVariableStatement(statement)
      ? statement.declarationList.declarations
      : [statement as ts.DeclarationStatement];
    for (const node of nodes) {
      const name = ts.getNameOfDeclaration(node)?.getText();
      if (name !== undefined) names.set(name, statement);
    }
  }
  return names;
}

/** The declarations of the given exports and of all that they name. */
function runtimeDeclarations(wanted: readonly string[]): string[] {
  const files = new Map<string, ReturnType<typeof readRuntimeFile>>();
  const found = new Set<ts.Statement>();
  const follow = (name: string, file: string): void => {
    if (!files.has(file)) files.set(file, readRuntimeFile(file));
    const statement = files.get(file)!.get(name);
    if (statement === "imported") return follow(name, runtimeFileOf(name));
    if (!statement || found.has(statement)) return;
    found.add(statement);
    const visit = (node: ts.Node): void =>
      ts.isIdentifier(node) ? follow(node.text, file) : node.forEachChild(visit);
    visit(statement);
  };
  for (const name of wanted) follow(name, runtimeFileOf(name));
  return [...found].map((statement) => {
    const comment = ts.getJSDocCommentsAndTags(statement).map((each) => `${each.getText()}\n`);
    return comment.join("") + statement.getText().replace(/^(?:export )?(?:declare )?/, "");
  });
}

export function printDeclarationFile(linkage: Linkage): string {
  const spell = ({ exportedName }: Binding) => `runtime.${exportedName}`;
  const shown = new Set([...linkage.reachable.keys()].filter(({ options }) => options.isPublic));
  for (const declaration of shown) {
    for (const used of linkage.reachable.get(declaration)!.declarations) {
      if (used.options.kind === "type") shown.add(used);
    }
  }
  const own = declarationsOf(
    [...shown].map((each) => linkage.print(each, !!each.options.isPublic, { spell })).join("\n"),
  );
  const reexports = linkage.api.reexports.map((each) => linkage.bindingOf(each));
  const named = new Set([...own.matchAll(/\bruntime\.([\w$]+)/g)].map((match) => match[1]!));
  const wanted = linkage.bindings.filter(
    (each) => reexports.includes(each) || (!each.plugin && named.has(each.exportedName)),
  );
  return [
    `declare namespace runtime {\n${runtimeDeclarations(wanted.map((each) => each.exportedName)).join("\n\n")}\n}`,
    ...reexports.map((each) => `import ${each.identifier} = ${spell(each)};`),
    `export { ${reexports.map(({ identifier, value }) => (value === undefined ? `type ${identifier}` : identifier)).join(", ")} };`,
    own,
  ].join("\n");
}
