const TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let remainder = byte;
  for (let bit = 0; bit < 8; bit++)
    remainder = (remainder >>> 1) ^ (remainder & 1 ? 0xedb88320 : 0);
  return remainder;
});

/** The checksum of gzip and ZIP, continued from that of the bytes before. fflate checks neither. */
export function crc32(bytes: Uint8Array, before = 0): number {
  let crc = ~before;
  // eslint-disable-next-line @typescript-eslint/prefer-for-of -- An iterator takes four times as long.
  for (let i = 0; i < bytes.length; i++) crc = TABLE[(crc ^ bytes[i]) & 0xff] ^ (crc >>> 8);
  return ~crc >>> 0;
}
