import { Folded, Section } from '../../controls/sections.tsx';
import { assignColumns } from '../../state/open.ts';
import type { Scan } from '../../state/state.ts';
import { Columns } from '../input/columns.tsx';
import { Holes } from '../findings/design.tsx';
import { DisplayOptions } from '../viewport/display-options.tsx';
import { Download } from '../result/download.tsx';
import { ResultFigures, ScanFigures } from '../findings/figures.tsx';
import { Bodies, PlacementSettings } from '../input/preparation.tsx';
import { AdvancedSettings, MainSettings } from '../settings/settings.tsx';
import { Verdict } from '../findings/verdict.tsx';

export function SidePanel({ scan }: { scan: Scan }) {
  return (
    <aside class="panel" aria-label="Result and settings">
      <Section title="Result">
        <Verdict scan={scan} />
        <Download />
        <ResultFigures />
      </Section>
      <Holes />
      {scan.points && (
        <Section title="Surface">
          <MainSettings />
        </Section>
      )}
      <Folded title="Scale and placement">
        <PlacementSettings scan={scan} />
      </Folded>
      <Folded title="Bodies">
        <Bodies scan={scan} />
      </Folded>
      <Section title="Display">
        <DisplayOptions scan={scan} />
      </Section>
      <Folded title="Details">
        <ScanFigures scan={scan} />
      </Folded>
      {scan.info?.table && (
        <Folded title="Columns">
          <Columns table={scan.info.table} assign={assignColumns} />
        </Folded>
      )}
      {scan.points && (
        <Folded title="Advanced">
          <AdvancedSettings />
        </Folded>
      )}
    </aside>
  );
}
