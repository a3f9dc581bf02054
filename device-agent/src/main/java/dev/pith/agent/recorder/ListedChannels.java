package dev.pith.agent.recorder;

import dev.pith.codec.frame.Limits;
import dev.pith.codec.frame.StreamSchema;
import java.util.BitSet;

/**
 * Which of a growing stream's channels its frames list.
 *
 * <p>A schema with all channels lets later frames chain, but only until the next new one comes. Were it sent each time,
 * hundreds of topics that first appear one by one would cost the square of their number. So a key frame lists only the
 * channels that its rows have, until the values that have come again have paid for listing the absent ones too.
 */
final class ListedChannels {
    /** So many values pay for one absent channel. */
    private static final long PRICE = 2;

    /** A handful of absent channels is always worth listing. */
    private static final int FREE_CHANNELS = 4;

    private static final long MAX_CREDIT = 2 * PRICE * Limits.MAX_CHANNELS;

    /** Empty while all are listed. */
    private final BitSet listed = new BitSet();

    /** For each listed channel, how many are listed before it. */
    private int[] places = new int[0];

    private long credit;

    /** Counts values, and takes off those that are their channel's first. */
    void earn(long values) {
        credit = Math.min(MAX_CREDIT, credit + values);
    }

    boolean areAll() {
        return listed.isEmpty();
    }

    boolean include(BitSet channels) {
        return channels.stream().allMatch(listed::get);
    }

    /** Chooses afresh, for rows that have values in these channels, and returns the schema that lists the choice. */
    StreamSchema choose(StreamSchema whole, BitSet present) {
        int absent = whole.channels().size() - present.cardinality();
        listed.clear();
        if (absent <= FREE_CHANNELS || present.isEmpty()) {
            return whole;
        }
        if (credit >= PRICE * absent) {
            credit -= PRICE * absent;
            return whole;
        }
        listed.or(present);
        places = new int[listed.length()];
        int place = 0;
        for (int channel = listed.nextSetBit(0); channel >= 0; channel = listed.nextSetBit(channel + 1)) {
            places[channel] = place++;
        }
        return new StreamSchema(
                whole.name(),
                whole.timeUnit(),
                listed.stream().mapToObj(whole.channels()::get).toList());
    }

    /** Where one of the stream's channels stands in the schema that was chosen last, which must list it. */
    int placeOf(int channel) {
        return areAll() ? channel : places[channel];
    }
}
