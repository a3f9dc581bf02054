package dev.pith.codec.frame;

/** How the rows of a frame are coded. A decoder reads either, and needs no telling. */
public enum Coder {
    /** Adaptive models and a range coder: the fewest bytes. */
    ARITHMETIC,
    /** Canonical Huffman codes: many times faster, for kilohertz streams and for scanning stored rows. */
    HUFFMAN
}
