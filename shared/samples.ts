/** What to ask of the virtual scanner. wasm/scanner/scanner.h explains each. */
export interface ScannerOptions {
  shape: string;
  points: number;
  scale?: number;
  noise?: number;
  strays?: number;
}
