package dev.pith.codec.model;

import dev.pith.codec.arithmetic.RangeCoder;
import dev.pith.codec.lattice.Lattice;

/** What the encoder has found out about a channel and tells the decoder. Mutable. */
final class Plan {
    /** A partner is one of this many channels before its own. */
    static final int PARTNER_REACH = 16;

    static final int PARTNERS = 2;
    static final int MAX_SHIFT = 63;

    final Lattice lattice;

    /** How many channels back each partner is, or 0 for none. */
    final int[] partners = new int[PARTNERS];

    /** The shift to the left, or if negative to the right, that brings a partner's changes to this channel's size. */
    final int[] shifts = new int[PARTNERS];

    Plan(Lattice lattice) {
        this.lattice = lattice;
    }

    boolean sameAs(Plan other) {
        return hasPartnersOf(other) && lattice.sameAs(other.lattice);
    }

    boolean hasPartnersOf(Plan other) {
        return partners[0] == other.partners[0]
                && partners[1] == other.partners[1]
                && shifts[0] == other.shifts[0]
                && shifts[1] == other.shifts[1];
    }

    /** Codes the partners of {@code wanted}, of which there are so many to choose from, and takes them over. */
    void codePartners(RangeCoder io, Plan wanted, int candidates) {
        for (int i = 0; i < PARTNERS; i++) {
            partners[i] = (int) io.below(wanted.partners[i], candidates + 1);
            shifts[i] = partners[i] == 0 ? 0 : (int) io.below(wanted.shifts[i] + MAX_SHIFT, 2 * MAX_SHIFT + 1) - MAX_SHIFT;
        }
    }
}
