/* Reads one file of the runtime into the form that generator/modules/runtime-manifest.ts declares. */
import { posix } from "node:path";
import { Node, Project, ScriptTarget, SyntaxKind, ts } from "ts-morph";

const compilerOptions = { target: ScriptTarget.ES2022, newLine: ts.NewLineKind.LineFeed };

/** Files are read apart from one another, so that only those that have changed need reading. */
const project = new Project({
  useInMemoryFileSystem: true,
  skipLoadingLibFiles: true,
  compilerOptions: { ...compilerOptions, noLib: true, noResolve: true },
});

function withSourceFile(name, text, read) {
  const source = project.createSourceFile(name, text);
  try {
    return read(source);
  } finally {
    project.removeSourceFile(source);
  }
}

function refuse(node, what) {
  const place = `runtime-min${node.getSourceFile().getFilePath()}:${node.getStartLineNumber()}`;
  throw new Error(`${place}: only an index may have ${what}`);
}

function nameOf(statement) {
  const declared = Node.isVariableStatement(statement) ? statement.getDeclarations() : [statement];
  const name = declared.length === 1 ? declared[0].getNameNode?.() : undefined;
  if (!Node.isIdentifier(name)) refuse(statement, "a statement that declares no single name");
  return name.getText();
}

function importOf(statement, file) {
  const named = statement.getNamedImports();
  if (named.length === 0 || statement.getDefaultImport() || named.some((n) => n.getAliasNode())) {
    refuse(statement, "an import other than by the exported names");
  }
  const specifier = statement.getModuleSpecifierValue();
  return {
    file: posix.join(posix.dirname(file), specifier).replace(/\.js$/, ""),
    specifier,
    names: named.map((each) => ({
      name: each.getName(),
      isType: statement.isTypeOnly() || each.isTypeOnly(),
    })),
  };
}

/** Whether an identifier stands for an import or a statement, and not for a local or a property. */
function isTopLevel(identifier) {
  const parent = identifier.getParent();
  if (Node.isPropertyAccessExpression(parent) && parent.getNameNode() === identifier) return false;
  const symbol = Node.isShorthandPropertyAssignment(parent)
    ? parent.getValueSymbol()
    : identifier.getSymbol();
  return (symbol?.getDeclarations() ?? []).some((each) => {
    const statement = Node.isVariableDeclaration(each) ? each.getVariableStatement() : each;
    return Node.isImportSpecifier(each) || Node.isSourceFile(statement?.getParent());
  });
}

/** The statements of a file other than its imports, each with the top-level names that it uses. */
function declarationsOf(source) {
  const statements = source
    .getStatements()
    .filter((each) => !Node.isImportDeclaration(each) && !isEmptyExport(each));
  const imported = source.getImportDeclarations().flatMap((each) => each.getNamedImports());
  const known = new Set([...statements.map(nameOf), ...imported.map((each) => each.getName())]);
  return statements.map((statement) => {
    const name = nameOf(statement);
    const uses = new Set();
    for (const identifier of statement.getDescendantsOfKind(SyntaxKind.Identifier)) {
      const text = identifier.getText();
      if (text !== name && known.has(text) && !uses.has(text) && isTopLevel(identifier)) {
        uses.add(text);
      }
    }
    return { statement, name, uses: [...uses] };
  });
}

function isEmptyExport(statement) {
  return Node.isExportDeclaration(statement) && statement.getText() === "export {};";
}

/** What a .d.ts says of each name, without the modifiers that a namespace does not take. */
function ambientDeclarations(file, text) {
  const { outputText } = ts.transpileDeclaration(text, { compilerOptions });
  return withSourceFile(`${file}.d.ts`, outputText, (source) =>
    declarationsOf(source).map(({ statement, name, uses }) => {
      const comment = statement.getJsDocs().at(-1)?.getText();
      const [first] = statement
        .getChildren()
        .filter((each) => !Node.isJSDoc(each) && !Node.isSyntaxList(each));
      const start = (statement.getAbstractKeyword?.() ?? first).getStart();
      const body = outputText.slice(start, statement.getEnd());
      return { name, text: comment ? `${comment}\n${body}` : body, uses };
    }),
  );
}

/** `file` is relative to runtime-min/, and has no extension. */
export function readRuntimeFile(file, text) {
  return withSourceFile(`${file}.ts`, text, (source) => {
    const imports = source.getImportDeclarations();
    const found = declarationsOf(source);
    let end = imports.at(-1)?.getEnd() ?? 0;
    const preamble = text.slice(0, imports[0]?.getStart() ?? 0);
    // A comment that stands apart, before the first declaration, speaks of the whole file.
    const lead = text.slice(end, found[0]?.statement.getStart(true));
    const header = lead.slice(0, lead.lastIndexOf("\n\n") + 1).trimEnd();
    end += header.length;
    const declarations = found.map(({ statement, name, uses }) => {
      const start = end;
      end = statement.getTrailingCommentRanges().at(-1)?.getEnd() ?? statement.getEnd();
      return { name, text: text.slice(start, end), uses, isExported: statement.hasExportKeyword() };
    });
    return {
      preamble,
      header: header.trim(),
      imports: imports.map((each) => importOf(each, file)),
      declarations,
      ambient: ambientDeclarations(file, text),
    };
  });
}
