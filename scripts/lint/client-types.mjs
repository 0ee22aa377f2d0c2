import ts from 'typescript';

const CLIENT = '@relate-functions/client';

/** An ESLint rule: a type that the client exports, such as `Webhook`, is imported and not declared a second time. */
export const clientTypes = {
  meta: { type: 'problem', messages: { redeclared: `Import {{name}} from ${CLIENT}, or give this type a name of its own.` } },
  create(context) {
    const exported = clientExports(context.sourceCode.parserServices.program, context.filename);
    return {
      'TSInterfaceDeclaration, TSTypeAliasDeclaration'({ id }) {
        if (exported.includes(id.name)) {
          context.report({ node: id, messageId: 'redeclared', data: id });
        }
      },
    };
  },
};

function clientExports(program, importer) {
  const { resolvedModule } = ts.resolveModuleName(CLIENT, importer, program.getCompilerOptions(), ts.sys);
  if (!resolvedModule) {
    throw new Error(`${CLIENT} is not built. Run: npm run build`);
  }
  const checker = program.getTypeChecker();
  const entry = checker.getSymbolAtLocation(program.getSourceFile(resolvedModule.resolvedFileName));
  return checker.getExportsOfModule(entry).map(({ name }) => name);
}
