// Lists what the TypeScript client exports, for CompatibilityTests to compare with the last release.
// Each member, parameter and choice gets a line, so that an addition adds lines and a removal or a change takes one away.
import { join } from 'node:path';
import ts from 'typescript';
import { root } from './run.mjs';

const entry = join(root, 'src', 'client', 'src', 'index.ts');
const program = ts.createProgram([entry], { module: ts.ModuleKind.NodeNext, lib: ['lib.es5.d.ts'], types: [], strict: true });
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true });

/** The declarations to list, each with its lines. It grows with the types that they name, exported or not. */
const listed = new Map();
/** The types that a program hands to the client. A new required member in one of them would break that program. */
const inputs = new Set();
/** The classes and functions that are exported as values. A class that is exported only as a type cannot be constructed. */
const values = new Set();

const index = checker.getSymbolAtLocation(program.getSourceFile(entry));
for (const symbol of checker.getExportsOfModule(index)) {
  listed.set(declarationOf(symbol), [`exported as ${symbol.name}`]);
  if (checker.getTypeOfSymbol(index).getProperty(symbol.name)) {
    values.add(declarationOf(symbol));
  }
}
const exported = new Set(listed.keys());
for (const [declaration] of listed) {
  visit(declaration, false);
}
for (const [declaration, lines] of listed) {
  // Plain aliases that are not exported are spelled out where they are used.
  if (ts.isTypeAliasDeclaration(declaration) && !declaration.typeParameters && !exported.has(declaration)) {
    continue;
  }
  const details = [...lines, ...(values.has(declaration) ? ['is a value'] : []), ...describeDeclaration(declaration)];
  console.log([declaration.name.text, ...details].join('\n  '));
}

function declarationOf(symbol) {
  return (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol).declarations?.[0];
}

/** Finds the types that a signature names. Parameters of the client's own functions are inputs; those of a callback are not. */
function visit(node, isInput) {
  if (ts.isBlock(node) || !isPublic(node)) {
    return;
  }
  const named = namedBy(node);
  if (named) {
    listed.set(named, listed.get(named) ?? []);
    if (isInput && !inputs.has(named)) {
      inputs.add(named);
      visit(named, true);
    }
  }
  const isPassedIn = ts.isParameter(node) ? Boolean(node.parent.body) : isInput;
  ts.forEachChild(node, (child) => visit(child, isPassedIn));
}

/** The client's own interface or type alias that a node names, if it names one. */
function namedBy(node) {
  const name = ts.isTypeReferenceNode(node) ? node.typeName : ts.isExpressionWithTypeArguments(node) && node.expression;
  const symbol = name && checker.getSymbolAtLocation(name);
  const named = symbol && declarationOf(symbol);
  const isType = named && (ts.isInterfaceDeclaration(named) || ts.isTypeAliasDeclaration(named));
  return isType && !named.getSourceFile().isDeclarationFile ? named : undefined;
}

function isPublic(node) {
  const isHidden =
    ts.canHaveModifiers(node) && ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier;
  const isUnusable = ts.isConstructorDeclaration(node) && !values.has(node.parent);
  return !isHidden && !isUnusable && !(node.name && ts.isPrivateIdentifier(node.name));
}

function describeDeclaration(node) {
  const isInput = inputs.has(node);
  if (ts.isFunctionDeclaration(node)) {
    return describeSignature('', node);
  }
  const generics = (node.typeParameters ?? []).map((parameter, at) => `<${at}>: ${textOf(parameter)}`);
  if (ts.isTypeAliasDeclaration(node)) {
    return [...generics, ...describeType('', node.type, isInput)];
  }
  const bases = (node.heritageClauses ?? []).flatMap(({ types }) => types).flatMap(partsOf);
  const members = node.members.filter(isPublic);
  return [...generics, ...bases.map((base) => `extends ${base}`), ...describeMembers('', members, isInput)];
}

function describeMembers(place, members, isInput) {
  const required = members.filter((member) => member.name && !member.questionToken).map(({ name }) => name.getText());
  const requirement = isInput ? [`${place} requires (${required.sort().join(', ')})`.trim()] : [];
  return requirement.concat(members.flatMap((member) => describeMember(place, member, isInput)));
}

function describeMember(parent, member, isInput) {
  if (ts.isIndexSignatureDeclaration(member)) {
    return describeType(`${parent}[]`, member.type, isInput);
  }
  if (ts.isConstructorDeclaration(member)) {
    const properties = member.parameters.filter((parameter) => ts.isParameterPropertyDeclaration(parameter, member));
    return [...describeSignature('new', member), ...describeMembers(parent, properties.filter(isPublic), false)];
  }
  const isStatic = ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static;
  const place = `${isStatic ? 'static ' : parent}.${member.name.getText()}${member.questionToken && !isInput ? '?' : ''}`;
  const isMethod = ts.isMethodDeclaration(member) || ts.isMethodSignature(member);
  return isMethod ? describeSignature(place, member) : describeValue(place, member, isInput);
}

/** Parameters go by position, since a caller never sees their names. */
function describeSignature(place, { typeParameters = [], parameters, type }) {
  const required = parameters.filter((each) => !each.questionToken && !each.initializer && !each.dotDotDotToken);
  const generics = typeParameters.length > 0 ? `<${typeParameters.map(textOf).join(', ')}>` : '';
  return [
    `${place}${generics}() requires ${required.length} arguments`,
    ...parameters.flatMap((parameter, at) => describeValue(`${place}(${at})`, parameter, true)),
    ...(type ? describeType(`${place}()`, type, false) : []),
  ];
}

function describeValue(place, node, isInput) {
  const inferred = () => checker.typeToString(checker.getTypeAtLocation(node));
  return node.type ? describeType(place, node.type, isInput) : [`${place}: ${inferred()}`];
}

function describeType(place, type, isInput) {
  // An input may come to accept more. An output may gain another word among its choices, but not `| undefined`, say.
  const isWord = (part) => part.literal && ts.isStringLiteral(part.literal);
  const isChoice = ts.isUnionTypeNode(type) && (isInput || type.types.every(isWord));
  if (isChoice || ts.isIntersectionTypeNode(type)) {
    return type.types.flatMap((part) => describeType(place, part, isInput));
  }
  if (ts.isTypeLiteralNode(type)) {
    return describeMembers(place, type.members, isInput);
  }
  if (ts.isArrayTypeNode(type)) {
    return describeType(`${place}[]`, type.elementType, isInput);
  }
  if (ts.isTypeReferenceNode(type) && type.typeName.getText() === 'Promise') {
    return describeType(`await ${place}`, type.typeArguments[0], isInput);
  }
  // A program cannot name an alias that is not exported, so it is what the alias stands for that counts.
  const alias = ts.isTypeReferenceNode(type) && !type.typeArguments && namedBy(type);
  if (alias && ts.isTypeAliasDeclaration(alias) && !exported.has(alias)) {
    return describeType(place, alias.type, isInput);
  }
  return partsOf(type).map((part) => `${place}: ${part}`);
}

/** A type as text. `Pick<T, 'a' | 'b'>` is given key by key, so that picking another is an addition. */
function partsOf(type) {
  if ((type.typeName ?? type.expression)?.getText() !== 'Pick') {
    return [textOf(type)];
  }
  const [from, keys] = type.typeArguments;
  return (keys.types ?? [keys]).map((key) => `Pick<${textOf(from)}, ${textOf(key)}>`);
}

function textOf(node) {
  return printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()).replace(/\s+/g, ' ');
}
