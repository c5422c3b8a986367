import { join } from 'node:path';

import ts from 'typescript';

import { root } from '../lib/shell.js';

/**
 * Compiles files of the project with its own options, and gives the errors as text.
 * @param {string[]} files From the root.
 * @param {{ text?: string, declarationDir?: string }} extra A module to compile with them, as if
 *   it lay in the root, and where to write declarations.
 */
export function compile(files, { text = '', declarationDir }) {
  const path = join(root, 'tsconfig.json');
  const read = ts.readConfigFile(path, (file) => ts.sys.readFile(file));
  const options = ts.parseJsonConfigFileContent(read.config, ts.sys, root).options;
  if (declarationDir) {
    const emitting = { noEmit: false, declaration: true, emitDeclarationOnly: true };
    Object.assign(options, emitting, { declarationDir, rootDir: root });
  }
  const generated = join(root, 'generated.ts');
  const host = ts.createCompilerHost(options);
  host.readFile = (file) => (join(file) === generated ? text : ts.sys.readFile(file));
  const roots = files.map((file) => join(root, file));
  const program = ts.createProgram(text ? [...roots, generated] : roots, options, host);
  // The project's own files are the linter's to check.
  const checked = text ? program.getSourceFile(generated) : undefined;
  const errors = checked ? ts.getPreEmitDiagnostics(program, checked) : program.emit().diagnostics;
  return ts.formatDiagnostics(errors, host);
}
