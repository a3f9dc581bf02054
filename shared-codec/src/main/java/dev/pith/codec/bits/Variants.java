package dev.pith.codec.bits;

/**
 * Ways of doing the same work whose speeds rank differently from one processor to the next. All give the same bytes.
 * Each is a system property, which {@code pith bench --tune} finds a value for, and which is read as a coder is made.
 */
public final class Variants {
    /** {@code vector} or {@code scalar}: whether decimals are checked in passes that have vector instructions, or in one. */
    public static final String LATTICE_CHECK = "pith.lattice.check";

    private Variants() {}

    /** NEON has no vectors of doubles in 32 bits. */
    public static boolean checksInVectors() {
        return System.getProperty(LATTICE_CHECK, "arm".equals(System.getProperty("os.arch")) ? "scalar" : "vector")
                .equals("vector");
    }
}
