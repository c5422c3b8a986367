/** What to ask of the virtual scanner. wasm/scanner/scanner.h explains each. */
export interface ScannerOptions {
  shape: string;
  points: number;
  scale?: number;
  noise?: number;
  strays?: number;
  /** Asks for so many range images, out of register and with the table in them. */
  views?: number;
}
