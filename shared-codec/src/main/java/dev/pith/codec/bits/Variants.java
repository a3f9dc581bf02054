package dev.pith.codec.bits;

/**
 * Ways of doing the same work whose speeds rank differently from one processor to the next. All give the same bytes.
 * Each is a system property, which {@code pith bench --tune} finds a value for, and which is read as a coder is made.
 */
public final class Variants {
    /** {@code divide} or {@code multiply}: how a range decoder finds one symbol of 16. */
    public static final String SYMBOL_SEARCH = "pith.range.search";

    /** {@code vector} or {@code scalar}: whether decimals are checked in passes that have vector instructions, or in one. */
    public static final String LATTICE_CHECK = "pith.lattice.check";

    private Variants() {}

    /** Small ARM cores divide slowly, and those of 32 bits have no instruction for it. */
    public static boolean divides() {
        return System.getProperty(SYMBOL_SEARCH, isArch("amd64") ? "divide" : "multiply")
                .equals("divide");
    }

    /** NEON has no vectors of doubles in 32 bits. */
    public static boolean checksInVectors() {
        return System.getProperty(LATTICE_CHECK, isArch("arm") ? "scalar" : "vector")
                .equals("vector");
    }

    private static boolean isArch(String name) {
        return name.equals(System.getProperty("os.arch"));
    }
}
