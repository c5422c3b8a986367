/** Places in a LAS file's header, in bytes, and the marks of a LAZ file. */
export const LAS_HEADER = {
  signature: 'LASF',
  pointsOffset: 96,
  format: 104,
  recordBytes: 105,
  leastBytes: 227,
  /** From version 1.4: where the records that follow the points start, and how many they are. */
  extendedOffset: 235,
  extendedRecords: 243,
  headerBytes: 94,
  /** Of the format's byte. */
  packedBits: 0xc0,
} as const;
