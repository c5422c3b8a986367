/** Places in a LAS file's header, in bytes, and the marks of a LAZ file. */
export const LAS_HEADER = {
  signature: 'LASF',
  pointsOffset: 96,
  format: 104,
  recordBytes: 105,
  leastBytes: 227,
  /** Of the format's byte. */
  packedBits: 0xc0,
} as const;
