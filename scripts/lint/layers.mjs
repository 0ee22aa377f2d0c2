import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, relative, resolve, sep } from 'node:path';
import ts from 'typescript';

/**
 * An ESLint rule: imports point one way. `layers` names what is directly in the folder `root`, lowest first. A file may import
 * from its own layer and from lower ones, but nothing that imports it back. Imports of types count too, which the usual
 * `no-cycle` rule passes over.
 */
export const layers = {
  meta: {
    type: 'problem',
    schema: [
      { type: 'object', properties: { root: { type: 'string' }, layers: { type: 'array' } }, required: ['root', 'layers'] },
    ],
    messages: {
      unplaced: 'Give "{{layer}}" a place among the layers in eslint.config.mjs.',
      upward: '"{{layer}}" may not import from "{{higher}}", which is a higher layer. Move what both need to the lower one.',
      circle: 'This import closes a circle: {{files}}. Move what they share to a file of its own.',
    },
  },
  create(context) {
    const [{ root, layers }] = context.options;
    const { filename, sourceCode } = context;
    const layerOf = (file) => relative(root, file).split(sep)[0];
    const layer = layerOf(filename);

    function check({ file, position }) {
      const loc = sourceCode.getLocFromIndex(position);
      if (layers.indexOf(layerOf(file)) > layers.indexOf(layer)) {
        context.report({ loc, messageId: 'upward', data: { layer, higher: layerOf(file) } });
        return;
      }
      // A circle through several layers has an upward import, which is reported where it stands.
      const way = findWay(file, filename, (other) => layerOf(other) === layer);
      if (way) {
        context.report({
          loc,
          messageId: 'circle',
          data: { files: [filename, ...way].map((each) => basename(each)).join(' > ') },
        });
      }
    }

    return {
      Program(node) {
        if (layers.includes(layer)) {
          importsOf(filename, sourceCode.text).forEach(check);
        } else {
          context.report({ node, messageId: 'unplaced', data: { layer } });
        }
      },
    };
  },
};

/** The TypeScript files that a file imports by a relative path, with `import()` and `export from` included. */
function importsOf(importer, text = readFileSync(importer, 'utf8')) {
  return ts
    .preProcessFile(text)
    .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
    .flatMap(({ fileName, pos }) => {
      const stem = resolve(dirname(importer), fileName.replace(/\.js$/, ''));
      const file = ['.ts', '.tsx', `${sep}index.ts`, `${sep}index.tsx`].map((end) => stem + end).find(existsSync);
      return file ? [{ file, position: pos }] : [];
    });
}

/** The shortest chain of imports from one file to another, if there is one through files that `mayPass` accepts. */
function findWay(start, goal, mayPass) {
  const ways = new Map([[start, [start]]]);
  for (const [reached, way] of ways) {
    if (reached === goal) {
      return way;
    }
    const next = mayPass(reached) ? importsOf(reached) : [];
    next.filter(({ file }) => !ways.has(file)).forEach(({ file }) => ways.set(file, [...way, file]));
  }
  return undefined;
}
