import { upAxes } from '../../../shared/options.ts';
import { Checkbox, Row, Segmented, Select } from '../../controls/fields.tsx';
import { shadings } from '../../link/hash.ts';
import { chosenField } from '../../scene/colour-map.ts';
import { shownDesign } from '../../state/derived.ts';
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
    patches: 'Patches',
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

export function DisplayOptions({ scan }: { scan: Scan }) {
  const { display, up, results } = state.value;
  const { surface } = results;
  return (
    <>
      <Segmented
        label="Shading"
        labels={shadings.labels}
        value={display.shading}
        onChange={(shading) => updateDisplay({ shading })}
      />
      <Row caption="Colour by">
        <Select
          label="Colour by"
          labels={colourings(scan)}
          value={display.colouring}
          onChange={(colouring) => updateDisplay({ colouring })}
        />
      </Row>
      <Row caption="Up axis">
        <Segmented
          label="Up axis"
          labels={upAxes.labels}
          value={up}
          onChange={(axis) => update({ up: axis, camera: undefined })}
        />
      </Row>
      <div class="switches">
        <Toggle name="creases" label={shownDesign(state.value) ? 'Edges' : 'Creases'} />
        {scan.points && <Toggle name="points" label="Points" />}
        {scan.points && <Toggle name="doubts" label="Strays and gaps" />}
        {surface?.mesh.cage && (
          <Toggle
            name="cage"
            label={surface.figures.method === 'subdivision' ? 'Control cage' : 'Tetrahedra'}
          />
        )}
        {chosenField(state.value) !== undefined && (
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
