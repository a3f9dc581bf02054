package dev.pith.bench.result;

import dev.pith.bench.codec.Contender;
import dev.pith.bench.result.Names.Way;
import dev.pith.codec.bits.Variants;
import dev.pith.codec.frame.FrameDecoder;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** A choice in the codec that changes only its speed, and the work on which its values are compared. */
public enum Variant {
    /** A frame's tables are only as wide as its rows pay for, and it takes 4,096 to reach the widest. */
    TABLE_BITS(FrameDecoder.TABLE_BITS_PROPERTY, "4 5 6 7 8 9 10 11", Contender.HUFFMAN, Way.DECODE, 4096),
    LATTICE_CHECK(Variants.LATTICE_CHECK, "vector scalar", Contender.HUFFMAN, Way.ENCODE, Names.LARGE_FRAME);

    /** Stands for a value in the name of the measurement that sets none. */
    public static final String DEFAULT = "default";

    public final String property;
    public final Contender coder;
    public final Way way;
    public final int rows;

    private final String choices;

    Variant(String property, String choices, Contender coder, Way way, int rows) {
        this.property = property;
        this.choices = choices;
        this.coder = coder;
        this.way = way;
        this.rows = rows;
    }

    public List<String> choices() {
        return List.of(choices.split(" "));
    }

    /** The name of a choice's measurement. */
    public String nameOf(String choice) {
        return Names.id(this) + "." + choice;
    }

    /** The fastest choice, if it beats the default beyond the noise. */
    public Optional<String> winnerIn(Results results) {
        Optional<Estimate> usual = results.find(nameOf(DEFAULT)).map(Measurement::perSecond);
        return choices().stream()
                .filter(choice -> gainOf(choice, results) > 1
                        && results.find(nameOf(choice))
                                .orElseThrow()
                                .perSecond()
                                .differsFrom(usual.orElseThrow()))
                .max(Comparator.comparingDouble(choice -> gainOf(choice, results)));
    }

    /** A choice's speed over the default's, or 0 if either was not measured. */
    public double gainOf(String choice, Results results) {
        return results.find(nameOf(choice))
                .flatMap(found -> results.find(nameOf(DEFAULT))
                        .map(usual ->
                                found.perSecond().value() / usual.perSecond().value()))
                .orElse(0.0);
    }
}
