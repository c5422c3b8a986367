import { FolderOpen } from 'lucide-preact';

import { Button } from '../../controls/buttons.tsx';
import { OFFLINE_COPY } from '../../offline/names.ts';
import { saveOfflineCopy } from '../../offline/one-file.ts';
import { SAMPLE_NAMES, SAMPLES } from '../../samples.ts';
import { openSample } from '../../state/open.ts';
import { STEP_NAMES } from '../../tour/steps.ts';
import { chooseScan } from './file-drop.tsx';
import { RecentWorks } from './recent-works.tsx';
import { Status } from '../result/status.tsx';

const THUMBNAILS = import.meta.glob<string>('../../assets/samples/*.webp', {
  eager: true,
  import: 'default',
});

function Samples() {
  return (
    <ul class="samples">
      {SAMPLE_NAMES.map((name) => (
        <li key={name}>
          <button type="button" onClick={() => openSample(name)}>
            <img
              src={THUMBNAILS[`../../assets/samples/${name}.webp`]}
              alt=""
              width={160}
              height={120}
            />
            <strong>{SAMPLES[name].title}</strong>
            <span>{SAMPLES[name].shows}</span>
          </button>
        </li>
      ))}
    </ul>
  );
}

export function StartScreen() {
  return (
    <main class="start">
      <div class="welcome">
        <h2>From a raw scan to a solid</h2>
        <p class="lead">
          Watertight, smooth, with its sharp edges, and checked against every point. It all happens
          on this device: nothing is uploaded.
        </p>
        <div class="drop-target">
          <strong>Drop a point cloud anywhere</strong>
          <Button look="primary" icon={FolderOpen} label="Choose files" onClick={chooseScan} />
          <span>
            PLY, XYZ, CSV, LAS, E57, PCD, OBJ, STL, GLB, USDZ, NPY, ZIP and more. No normals needed.
          </span>
        </div>
        <RecentWorks />
        <h3>Or try a sample</h3>
        <Samples />
        <nav aria-label="More">
          <a href={`#sample=bracket&tour=${STEP_NAMES[0]}`}>Tour of the method</a>
          <a href="#sandbox">Alpha shapes sandbox</a>
          {import.meta.env.MODE !== 'single' && (
            <a href={OFFLINE_COPY} download={OFFLINE_COPY} onClick={saveOfflineCopy}>
              Save the app as one file
            </a>
          )}
        </nav>
      </div>
      <Status />
    </main>
  );
}
