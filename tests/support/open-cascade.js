// Open CASCADE's Draw, as a judge and a maker of parts that owes nothing to the product.
import { execFileSync } from 'node:child_process';

/** Runs Tcl in a folder, and gives what it prints. */
export function draw(folder, script) {
  const words = ['-b', '-c', `pload MODELING XSDRAW; ${script}`];
  return execFileSync('occt-draw', words, { cwd: folder, encoding: 'utf8' });
}

/** What it makes of the folder's part.step, in millimetres, after `commands` on `part`. */
export function inspectStep(folder, commands = '') {
  const said = draw(
    folder,
    `stepread part.step s *; copy s_1 part; ${commands}
    puts [checkshape part]; puts [nbshapes part]; puts [vprops part]`,
  );
  const figure = (name) => Number(new RegExp(`\\b${name} *: *(\\S+)`).exec(said)[1]);
  return {
    valid: said.includes('seems to be valid'),
    solids: figure('SOLID'),
    shells: figure('SHELL'),
    faces: figure('FACE'),
    edges: figure('EDGE'),
    meshed: said.includes('NoError'),
    volume: figure('Mass'),
  };
}
