package dev.pith.io.time;

/** The part of a time that a column holds. */
public enum TimePart {
    /** A date, a time of day, or both. */
    WHOLE,
    DATE,
    YEAR,
    MONTH,
    DAY,
    DAY_OF_YEAR,
    /** Six digits, such as 310124. */
    SHORT_DATE,
    CLOCK,
    /** A time of day such as 18.30.00 with no date before it, which on its own would pass for a date. */
    DOTTED_CLOCK,
    /** A time of day as one number, whose zeros in front may be left out. */
    HHMM,
    HHMMSS,
    HOUR,
    MINUTE,
    SECOND,
    /** Thousandths, after a time of day that has whole seconds. */
    MILLISECOND,
    /** AM or PM, or a zone. */
    SUFFIX
}
