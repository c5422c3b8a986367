import type { UpAxis } from '../../../shared/io/open.ts';
import { upAxes } from '../../../shared/options.ts';
import { Checkbox, Row, Segmented, Select } from '../../controls/fields.tsx';
import { shadings } from '../../link/hash.ts';
import { chosenField } from '../../scene/colour-map.ts';
import { shownDesign, shownResult } from '../../state/derived.ts';
import { type Scan, state, update, updateDisplay } from '../../state/state.ts';
import type { Colouring, Display } from '../../state/view.ts';

type Switch = {
  [Name in keyof Display]: Display[Name] extends boolean ? Name : never;
}[keyof Display];

function colourings(scan: Scan): Partial<Record<Colouring, string>> {
  const isDesign = !!shownDesign(state.value);
  const painted = isDesign ? undefined : (scan.points ?? state.value.results.surface?.mesh);
  const natural = isDesign ? 'Kind of face' : painted?.colours && 'Scan colour';
  return {
    ...(natural ? { natural, plain: 'Plain' } : { natural: 'Plain' }),
    ...(scan.points && { deviation: 'Deviation', noise: 'Noise' }),
    ...(state.value.reference && { reference: 'Reference' }),
    ...(shownResult(state.value)?.mesh.patches && { patches: isDesign ? 'Faces' : 'Patches' }),
    ...((scan.points?.viewEnds.length ?? 0) > 1 && { views: 'Views' }),
    ...Object.fromEntries(painted?.fields.map(({ name }) => [`field:${name}`, name]) ?? []),
  };
}

function Toggle({ name, label }: { name: Switch; label: string }) {
  return (
    <Checkbox
      label={label}
      value={state.value.display[name]}
      onChange={(on) => updateDisplay({ [name]: on })}
    />
  );
}

function UpChoice({ scan }: { scan: Scan }) {
  const { up, motion } = state.value;
  const found = [up, scan.up].find((each) => Array.isArray(each));
  // On its own axes, the result stands as it will be saved.
  if (motion) return null;
  return (
    <Row caption="Up axis">
      <Segmented<UpAxis | 'found'>
        label="Up axis"
        labels={{ ...upAxes.labels, ...(found && { found: 'Found' }) }}
        value={Array.isArray(up) ? 'found' : up}
        onChange={(axis) =>
          update({ up: axis === 'found' ? (found ?? up) : axis, camera: undefined })
        }
      />
    </Row>
  );
}

export function DisplayOptions({ scan }: { scan: Scan }) {
  const { display, reference } = state.value;
  const result = shownResult(state.value);
  const offered = colourings(scan);
  const hasField = chosenField(state.value) !== undefined && !!result?.mesh.fields.length;
  return (
    <>
      {result && (
        <Segmented
          label="Shading"
          labels={shadings.labels}
          value={display.shading}
          onChange={(shading) => updateDisplay({ shading })}
        />
      )}
      <Row caption="Colour by">
        <Select
          label="Colour by"
          labels={offered}
          value={
            display.colouring in offered
              ? display.colouring
              : 'plain' in offered
                ? 'plain'
                : 'natural'
          }
          onChange={(colouring) => updateDisplay({ colouring })}
        />
      </Row>
      <UpChoice scan={scan} />
      <div class="switches">
        {result && result.stage !== 'solid' && (
          <Toggle name="creases" label={shownDesign(state.value) ? 'Edges' : 'Creases'} />
        )}
        {result && scan.points && <Toggle name="points" label="Points" />}
        {scan.points && <Toggle name="doubts" label="Strays and gaps" />}
        {result?.mesh.cage && 'method' in result.figures && (
          <Toggle
            name="cage"
            label={result.figures.method === 'subdivision' ? 'Control cage' : 'Tetrahedra'}
          />
        )}
        {reference && <Toggle name="reference" label="Reference mesh" />}
        {hasField && (
          <>
            <Toggle name="contours" label="Contours" />
            <Toggle name="regions" label="Regions" />
            <Toggle name="relief" label="Field as height" />
          </>
        )}
      </div>
    </>
  );
}
