package dev.pith.codec.frame;

import java.nio.charset.StandardCharsets;

/** The bounds of the format. They also bound what any frame, however forged, can make a decoder allocate or do. */
public final class Limits {
    public static final int MAX_CHANNELS = 512;

    /** The longest name of a stream or a channel, in bytes of UTF-8. */
    public static final int MAX_NAME_BYTES = 128;

    public static final int MAX_UNIT_BYTES = 32;

    /** The most decimal places of a {@link ValueType#DECIMAL} channel. */
    public static final int MAX_SCALE = 18;

    public static final int MAX_ROWS_PER_FRAME = 1 << 16;

    /** The most values in one frame: its rows times its channels. */
    public static final int MAX_VALUES_PER_FRAME = 1 << 20;

    private Limits() {}

    /** The most rows that one frame of so many channels can hold. */
    public static int maxRowsPerFrame(int channels) {
        return Math.min(MAX_ROWS_PER_FRAME, MAX_VALUES_PER_FRAME / Math.max(1, channels));
    }

    static void checkText(String text, String what, int minBytes, int maxBytes) {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        if (text.codePoints().anyMatch(c -> Character.isISOControl(c) || Character.getType(c) == Character.SURROGATE)) {
            throw new IllegalArgumentException(
                    what + " holds a control character or half a surrogate pair. Remove it.");
        }
        if (bytes.length < minBytes || bytes.length > maxBytes) {
            throw new IllegalArgumentException(what + " \"" + text + "\" has " + bytes.length + " bytes. Give one of "
                    + minBytes + " to " + maxBytes + ".");
        }
    }
}
