package dev.pith.codec.reference;

/** "The range decoder". */
final class Range extends Fields {
    private final byte[] bytes;
    private long range = 1L << 56;
    private long code;
    private int shifted;
    private long plain;

    Range(byte[] bytes) {
        this.bytes = bytes;
        for (int i = 0; i < 7; i++) {
            code = code * 256 + at(i);
        }
    }

    int bit(long probability) {
        long bound = (range >> 16) * probability;
        boolean one = code < bound;
        narrow(one ? 0 : bound, one ? bound : range - bound);
        return one ? 1 : 0;
    }

    int symbol(long[] starts) {
        long unit = range >> 16;
        for (int symbol = 0; symbol < 16; symbol++) {
            if (code < unit * starts[symbol + 1]) {
                narrow(unit * starts[symbol], unit * (starts[symbol + 1] - starts[symbol]));
                return symbol;
            }
        }
        throw new Refused("no symbol");
    }

    @Override
    long bits(int count) {
        long value = 0;
        for (int i = 0; i < count; i++, plain++) {
            value |= (long) ((at(bytes.length - 1 - plain / 8) >> (plain % 8)) & 1) << i;
        }
        return value;
    }

    long below(long count) {
        int width = len(count) - 1;
        long shorter = (1L << (width + 1)) - count;
        long head = bits(width);
        return head < shorter ? head : 2 * head - shorter + bits(1);
    }

    @Override
    long number() {
        return numberOfLength(below(65));
    }

    long freeBits() {
        return 8L * (bytes.length - shifted) - plain;
    }

    private void narrow(long from, long width) {
        code -= from;
        range = width;
        if (range < 1L << 32) {
            range <<= 24;
            for (int i = 0; i < 3; i++) {
                code = code * 256 + at(7L + shifted++);
            }
        }
    }

    private int at(long index) {
        return index >= 0 && index < bytes.length ? bytes[(int) index] & 0xFF : 0;
    }
}
