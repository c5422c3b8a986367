import { Folded, Section } from '../../controls/sections.tsx';
import type { Scan } from '../../state/state.ts';
import { ColumnsSummary } from '../input/columns.tsx';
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
        {scan.info?.table && <ColumnsSummary table={scan.info.table} />}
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
      {scan.points && (
        <Folded title="Advanced">
          <AdvancedSettings />
        </Folded>
      )}
    </aside>
  );
}
