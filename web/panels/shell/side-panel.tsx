import { FileText } from 'lucide-preact';

import { Button } from '../../controls/buttons.tsx';
import { Folded, Section } from '../../controls/sections.tsx';
import { judgedResult } from '../../state/derived.ts';
import { type Scan, state } from '../../state/state.ts';
import { Holes } from '../findings/design.tsx';
import { ResultFigures, ScanFigures } from '../findings/figures.tsx';
import { ReferencePanel } from '../findings/reference.tsx';
import { Verdict } from '../findings/verdict.tsx';
import { ColumnsSummary } from '../input/columns.tsx';
import { Bodies, PlacementSettings } from '../input/preparation.tsx';
import { Download } from '../result/download.tsx';
import { isReportOpen } from '../result/report.tsx';
import { CutSetting } from '../settings/cut.tsx';
import { AdvancedSettings, MainSettings } from '../settings/settings.tsx';
import { DisplayOptions } from '../viewport/display-options.tsx';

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
      <Section title="Inspect and finish">
        {scan.points && <ReferencePanel />}
        <CutSetting />
        <Button
          icon={FileText}
          label="Report"
          disabled={!judgedResult(state.value)}
          onClick={() => (isReportOpen.value = true)}
        />
      </Section>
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
