package dev.pith.bench.result;

import dev.pith.bench.codec.Contender;
import dev.pith.bench.result.Names.Way;

/** The five ratios of our speed over a peer's, and what each should reach. */
public enum Goal {
    HUFFMAN_TABLE_DECODE_VS_AIRCOMPRESSOR(
            Names.loop("huffman", Way.DECODE), Names.loop("aircompressor", Way.DECODE), 1.25),
    HUFFMAN_ENCODE_VS_DELTA_ZSTD(frame(Contender.HUFFMAN, Way.ENCODE), frame(Contender.DELTA_ZSTD, Way.ENCODE), 1.0),
    HUFFMAN_DECODE_VS_DELTA_ZSTD(frame(Contender.HUFFMAN, Way.DECODE), frame(Contender.DELTA_ZSTD, Way.DECODE), 1.25),
    ARITHMETIC_ENCODE_VS_GORILLA_ENCODE(
            frame(Contender.ARITHMETIC, Way.ENCODE), frame(Contender.GORILLA, Way.ENCODE), 0.25),
    ARITHMETIC_DECODE_VS_GORILLA_ENCODE(
            frame(Contender.ARITHMETIC, Way.DECODE), frame(Contender.GORILLA, Way.ENCODE), 0.25);

    private final String ours;
    private final String peer;
    private final double least;

    Goal(String ours, String peer, double least) {
        this.ours = ours;
        this.peer = peer;
        this.least = least;
    }

    public String id() {
        return Names.id(this);
    }

    /** The name of our measurement. */
    public String ours() {
        return ours;
    }

    /** The name of the peer's. */
    public String peer() {
        return peer;
    }

    public double least() {
        return least;
    }

    private static String frame(Contender contender, Way way) {
        return Names.frame(contender, way, Names.LARGE_FRAME);
    }
}
