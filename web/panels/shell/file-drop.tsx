// The ways that files arrive: dropped anywhere, picked, or opened with the installed app.
import { signal } from '@preact/signals';

import { pickFiles } from '../../state/file-picker.ts';
import { openDropped, openFiles } from '../../work/arrival.ts';

interface LaunchQueue {
  setConsumer(consumer: (launch: { files: FileSystemFileHandle[] }) => void): void;
}

const dragging = signal(false);

export function bindFileDrops(): void {
  addEventListener('dragover', (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    dragging.value = true;
  });
  addEventListener('dragleave', (event) => {
    if (!event.relatedTarget) dragging.value = false;
  });
  addEventListener('drop', (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    dragging.value = false;
    openDropped(event.dataTransfer);
  });
  (window as { launchQueue?: LaunchQueue }).launchQueue?.setConsumer(({ files }) => {
    void Promise.all(files.map((handle) => handle.getFile())).then(openFiles);
  });
}

export function chooseScan(): void {
  pickFiles(openFiles);
}

export function DropHint() {
  return dragging.value ? (
    <div class="drop-hint">Drop to open. Several files, or a folder, make one scan.</div>
  ) : null;
}
