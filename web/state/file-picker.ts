/** Accepts any name, since a format is told by its content. */
export function pickFiles(use: (files: File[]) => void): void {
  const input = Object.assign(document.createElement('input'), { type: 'file', multiple: true });
  input.onchange = () => use([...(input.files ?? [])]);
  input.click();
}
