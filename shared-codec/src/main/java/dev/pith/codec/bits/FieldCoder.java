package dev.pith.codec.bits;

/**
 * Writes or reads plain fields, so that a layout is spelt out once for both directions and both coders. Each method
 * takes the value to write, which a reader ignores, and returns the value that was written or read.
 */
public interface FieldCoder {
    /** The low {@code count} bits of a value, 0 to 64. */
    long bits(long value, int count);

    /** Any unsigned number, small ones being cheaper. */
    long number(long value);

    default boolean flag(boolean value) {
        return bits(value ? 1 : 0, 1) != 0;
    }
}
