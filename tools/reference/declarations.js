// Reads each entry point's exports, with their signatures and doc comments, through TypeScript's own parser.
import { join } from "node:path";
import ts from "typescript5";
import { entryPoints, root } from "../project.js";

/**
 * @typedef {object} Item
 * @property {string} name
 * @property {boolean} isType
 * @property {string} signature
 * @property {string} comment The doc comment, without its stars.
 * @property {Item[]} members Those of an interface or a class, inherited ones included.
 * @property {ts.Node} node
 */

/** @param {ts.Node} node */
function commentsOf(node) {
  const owner = ts.isVariableDeclaration(node) ? node.parent.parent : node;
  const text = owner.getSourceFile().text.slice(owner.pos, owner.getStart());
  return Array.from(text.matchAll(/\/\*\*(.*?)\*\//gs), ([, body]) => body.replace(/^ *\* ?/gm, "").trim());
}

/** A declaration as it is written, without its body or its value. */
function signatureOf(/** @type {ts.Node} */ node) {
  const hasMembers = ts.isInterfaceDeclaration(node) || ts.isClassDeclaration(node);
  const { body, type } = /** @type {{ body?: ts.Node, type?: ts.Node }} */ (node);
  const end = hasMembers ? node.members.pos - 1 : ts.isVariableDeclaration(node) ? type?.end : body?.pos;
  const text = node.getSourceFile().text.slice(node.getStart(), end ?? node.end);
  const indent = node.getSourceFile().getLineAndCharacterOfPosition(node.getStart()).character;
  const own = ts.isVariableDeclaration(node) ? `const ${text}` : text.replaceAll(`\n${" ".repeat(indent)}`, "\n");
  return own.replace(/^(export |declare |readonly )+|[;\s]+$/g, "");
}

/** The declarations that callers see. The implementation of an overloaded function is not one. */
function visibleDeclarations(/** @type {ts.Symbol} */ symbol) {
  const all = symbol.declarations ?? [];
  const overloads = all.filter((node) => ts.isFunctionDeclaration(node) && !node.body);
  return overloads.length > 0 ? overloads : all;
}

export function readEntryPoints() {
  const entries = entryPoints().filter(({ specifier }) => specifier !== "modebits/cli");
  const program = ts.createProgram(
    entries.map(({ source }) => join(root, source)),
    { module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2022, strict: true, types: [] },
  );
  const checker = program.getTypeChecker();
  const isOurs = (/** @type {ts.Node} */ node) => node.getSourceFile().fileName.startsWith(join(root, "lib"));
  const resolve = (/** @type {ts.Symbol} */ symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;

  /** @returns {Item[]} */
  function describe(/** @type {ts.Symbol} */ symbol) {
    const declarations = visibleDeclarations(symbol).filter(isOurs);
    // An overload that has no comment of its own shares that of the function.
    const shared = symbol.declarations?.flatMap(commentsOf).at(-1) ?? "";
    return declarations.map((node) => {
      const hasMembers = ts.isInterfaceDeclaration(node) || ts.isClassDeclaration(node);
      const properties = hasMembers ? checker.getDeclaredTypeOfSymbol(symbol).getProperties() : [];
      return {
        name: symbol.name,
        isType: ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node),
        signature: signatureOf(node),
        comment: commentsOf(node).at(-1) ?? shared,
        members: properties.filter(({ name }) => name === "~standard" || !name.startsWith("~")).flatMap(describe),
        node,
      };
    });
  }

  /** The types of ours that a declaration's signature names. Those that it extends are among its members already. */
  function typesNamedIn(/** @type {ts.Node} */ node) {
    /** @type {ts.Symbol[]} */
    const found = [];
    const visit = (/** @type {ts.Node} */ child) => {
      const symbol = ts.isTypeReferenceNode(child) ? checker.getSymbolAtLocation(child.typeName) : undefined;
      if (symbol && !(symbol.flags & ts.SymbolFlags.TypeParameter)) found.push(resolve(symbol));
      if (!ts.isBlock(child) && !ts.isHeritageClause(child) && !ts.isInterfaceDeclaration(child))
        ts.forEachChild(child, visit);
    };
    visit(node);
    return found;
  }

  const modules = entries.map(({ specifier, source }) => {
    const file = /** @type {ts.SourceFile} */ (program.getSourceFile(join(root, source)));
    const exported = checker.getExportsOfModule(/** @type {ts.Symbol} */ (checker.getSymbolAtLocation(file)));
    return { specifier, comment: commentsOf(file.statements[0])[0], symbols: exported.map(resolve) };
  });

  const known = new Set(modules.flatMap(({ symbols }) => symbols));
  return modules.map(({ specifier, comment, symbols }) => {
    const items = symbols.flatMap(describe);
    const named = items.flatMap((item) => [item, ...item.members]).flatMap(({ node }) => typesNamedIn(node));
    // A type that is not exported is described on the first page that needs it.
    const helpers = [...new Set(named)].filter((symbol) => !known.has(symbol));
    for (const symbol of helpers) known.add(symbol);
    const isNew = (/** @type {Item} */ { name, comment }) => comment && !items.some((item) => item.name === name);
    return { specifier, comment, items, helpers: helpers.flatMap(describe).filter(isNew) };
  });
}
