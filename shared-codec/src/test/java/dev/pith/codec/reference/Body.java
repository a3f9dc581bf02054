package dev.pith.codec.reference;

/** One of the two models, from a reset on. */
interface Body {
    /** The times and then each channel, with null for a missing cell. */
    Long[][] read(byte[] body);

    static int checkRows(long rows, int channels) {
        Refused.unless(rows >= 1 && rows <= 65_536 && rows * channels <= 1 << 20, "rows");
        return (int) rows;
    }
}
