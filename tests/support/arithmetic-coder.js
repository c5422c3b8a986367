// The adaptive arithmetic code of LAZ (Isenburg, LASzip: lossless compression of lidar data, 2013).
// The interval's start is one long integer, so there is no carry to propagate.

/** A model of `symbols` values. Its shares are in 2^15ths, and are renewed ever more seldom. */
export class SymbolModel {
  constructor(symbols) {
    this.counts = Array(symbols).fill(1);
    this.renew();
    this.cycle = this.due = (symbols + 6) >> 1;
  }

  renew() {
    const scale = Math.floor(2 ** 31 / this.counts.reduce((a, b) => a + b));
    let sum = 0;
    this.starts = this.counts.map((count) =>
      Math.floor((scale * ((sum += count) - count)) / 2 ** 16),
    );
  }

  encode(coder, symbol) {
    const unit = coder.length >>> 15;
    const end = symbol + 1 < this.starts.length ? unit * this.starts[symbol + 1] : coder.length;
    coder.narrow(unit * this.starts[symbol], end);
    this.counts[symbol]++;
    if (--this.due > 0) return;
    this.renew();
    this.due = this.cycle = Math.min((5 * this.cycle) >> 2, (this.counts.length + 6) << 3);
  }
}

class BitModel {
  zeros = 1;
  total = 2;
  share = 2 ** 12;
  cycle = 4;
  due = 4;

  encode(coder, bit) {
    const split = this.share * (coder.length >>> 13);
    coder.narrow(bit ? split : 0, bit ? coder.length : split);
    this.zeros += 1 - bit;
    this.total++;
    if (--this.due > 0) return;
    this.share = Math.floor((this.zeros * Math.floor(2 ** 31 / this.total)) / 2 ** 18);
    this.due = this.cycle = Math.min((5 * this.cycle) >> 2, 64);
  }
}

/** Codes the errors of predicted integers: how many bits each has, and then those bits. */
export class IntegerModel {
  sizes = [];
  values = [new BitModel()];

  /** Returns the number of bits. */
  encode(coder, error, context) {
    const bits = 32 - Math.clz32(error > 0 ? error - 1 : -error);
    (this.sizes[context] ??= new SymbolModel(33)).encode(coder, bits);
    const value = bits === 0 ? error : error > 0 ? error - 1 : error + 2 ** bits - 1;
    const rawBits = Math.max(bits - 8, 0);
    (this.values[bits] ??= new SymbolModel(2 ** (bits - rawBits))).encode(coder, value >> rawBits);
    const [unit, raw] = [coder.length >>> rawBits, value % 2 ** rawBits];
    if (rawBits > 0) coder.narrow(raw * unit, (raw + 1) * unit);
    return bits;
  }
}

/** For up to 8,000 symbols with one model, past which LAZ would halve its counts. */
export class Coder {
  start = 0n;
  length = 2 ** 32 - 1;
  bytes = 4;

  narrow(from, to) {
    this.start += BigInt(from);
    for (this.length = to - from; this.length < 2 ** 24; this.length *= 256) {
      this.start <<= 8n;
      this.bytes++;
    }
  }

  finish() {
    return Buffer.from(this.start.toString(16).padStart(2 * this.bytes, '0'), 'hex');
  }
}
