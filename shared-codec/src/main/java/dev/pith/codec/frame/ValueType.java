package dev.pith.codec.frame;

/** What a channel's values are. */
public enum ValueType {
    /** A 64-bit integer. */
    INTEGER,
    /** A 64-bit integer that counts steps of 10<sup>-scale</sup>, as sensor drivers give. */
    DECIMAL,
    /** An IEEE 754 double, kept bit for bit. */
    DOUBLE
}
