package dev.pith.codec.entropy.range;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.codec.bits.Log2;
import dev.pith.codec.bits.MalformedException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class RangeCoderTest {
    private final RangeEncoder encoder = new RangeEncoder();

    /** The example of Witten, Neal and Cleary. */
    @Test
    void eaiiLandsInItsInterval() {
        StaticModel model = new StaticModel(2, 3, 1, 2, 1, 1);
        byte[] message = roundTrip(coder -> "eaii!"
                .chars()
                .mapToObj(c -> coder.symbol("aeiou!".indexOf(c), model))
                .toList());
        assertEquals(14.025, bits(), 0.02);
        assertEquals(2, message.length);
        // Probabilities in 65,536ths move the interval's ends by up to one of those.
        assertTrue(point(message) >= 0.23354 - 2e-5 && point(message) < 0.23360 + 2e-5, "at " + point(message));
    }

    /** MacKay's bent coin: the end has 0.15, and a and b share the rest by their counts plus one. */
    @Test
    void bbbaLandsInItsInterval() {
        byte[] message = roundTrip(coder -> {
            int[] seen = {1, 1};
            List<Integer> symbols = new ArrayList<>();
            for (int symbol : new int[] {1, 1, 1, 0, 2}) {
                symbols.add(
                        coder.symbol(symbol, new StaticModel(85 * seen[0], 85 * seen[1], 15 * (seen[0] + seen[1]))));
                seen[symbol % 2]++;
            }
            return symbols;
        });
        assertEquals(7.997, bits(), 0.02);
        assertTrue(point(message) >= 0.618779 && point(message) < 0.622694, "at " + point(message));
        assertEquals(1, message.length);
        // The book's bits, 100111101, and whatever follows them, spell the same message.
        RangeDecoder decoder = new RangeDecoder();
        decoder.wrap(new byte[] {(byte) 0b10011110, (byte) 0b11010101}, 0, 2);
        int[][] counts = {{85, 85, 30}, {85, 170, 45}, {85, 255, 60}, {85, 340, 75}, {170, 340, 90}};
        assertEquals(
                List.of(1, 1, 1, 0, 2),
                Arrays.stream(counts)
                        .map(c -> decoder.symbol(0, new StaticModel(c)))
                        .toList());
    }

    @Test
    void anyMixOfDecisionsComesBackWithinAByteOfItsInformation() {
        for (int seed = 0; seed < 600; seed++) {
            byte[] message = roundTrip(mix(seed, seed % 10 == 0 ? 3000 : seed % 40));
            assertTrue(8 * message.length < bits() + 8.1, "seed " + seed);
        }
    }

    @Test
    void noShorterMessageSaysTheSame() {
        int tried = 0;
        for (int seed = 0; tried < 60; seed++) {
            Function<RangeCoder, List<?>> script = mix(seed, 2);
            byte[] message = roundTrip(script);
            if (message.length == 2) {
                tried++;
                List<?> meant = decode(message, script);
                for (int other = 0; other < 256; other++) {
                    assertFalse(says(new byte[] {(byte) other}, script, meant), "seed " + seed);
                }
            }
        }
    }

    @Test
    void aCarryRunsBackThroughALongRowOfOnes() {
        // Decisions that keep the interval astride one half leave the first byte open until the last of them.
        byte[] half = new byte[400];
        half[0] = (byte) 0x80;
        RangeDecoder decoder = new RangeDecoder();
        decoder.wrap(half, 0, half.length);
        List<Integer> decisions = new ArrayList<>();
        while (decisions.size() < 2000) {
            decisions.add(decoder.bit(0, 21_845));
        }
        byte[] message = roundTrip(
                coder -> decisions.stream().map(bit -> coder.bit(bit, 21_845)).toList());
        assertTrue(Arrays.equals(half, 0, message.length, message, 0, message.length) && message.length > 200);
    }

    @Test
    void adaptiveModelsComeCloseToTheEntropy() {
        roundTrip(coder -> {
            AdaptiveBits bits = new AdaptiveBits(1);
            return new Random(1)
                    .ints(20_000, 0, 10)
                    .mapToObj(x -> bits.flag(coder, 0, x == 0))
                    .toList();
        });
        assertEquals(0.469, bits() / 20_000, 0.015);
        roundTrip(coder -> {
            AdaptiveSymbols symbols = new AdaptiveSymbols(
                    1, AdaptiveSymbols.prior(new Random(0).ints(16, 1, 9).toArray()));
            return new Random(1)
                    .ints(20_000)
                    .mapToObj(x -> symbols.symbol(coder, 0, Integer.numberOfTrailingZeros(x | 8)))
                    .toList();
        });
        assertEquals(1.75, bits() / 20_000, 0.04);
    }

    /** A decoder's first guess is rough, so it is wrong at the edges of a symbol's part, if anywhere. */
    @Test
    void everyPointGivesTheSymbolWhosePartHoldsIt() {
        int[] weights = {900, 0, 0, 1, 5000, 3, 0, 700, 20, 20, 9000, 0, 2, 17_000, 0, 58};
        AdaptiveSymbols symbols = new AdaptiveSymbols(1, AdaptiveSymbols.prior(weights));
        RangeDecoder decoder = new RangeDecoder();
        int point = 0;
        for (int symbol = 0, end = 0; symbol < 16; symbol++) {
            // The weights add up to a distribution's total, so a part is twice its weight, and 1 more.
            end = symbol == 15 ? 65_535 : end + 2 * weights[symbol] + 1;
            for (; point < end; point++) {
                symbols.reset();
                decoder.wrap(new byte[] {(byte) (point >> 8), (byte) point}, 0, 2);
                assertEquals(symbol, symbols.decode(decoder, 0), "at " + point);
            }
        }
        symbols.reset();
        decoder.wrap(new byte[] {-1, -1}, 0, 2);
        assertThrows(MalformedException.class, () -> symbols.decode(decoder, 0));
    }

    @Test
    void aRunIsCodedAsItsFlagsWouldBe() {
        int[] counts = {0, 7, 300, 1, 40, 39};
        byte[] byRuns = roundTrip(coder -> {
            AdaptiveBits bits = new AdaptiveBits(1);
            return Arrays.stream(counts)
                    .mapToObj(count -> bits.run(coder, 0, count, 40))
                    .toList();
        });
        AdaptiveBits bits = new AdaptiveBits(1);
        RangeDecoder decoder = new RangeDecoder();
        decoder.wrap(byRuns, 0, byRuns.length);
        for (int count : counts) {
            for (int i = 0; i < Math.min(count + 1, 40); i++) {
                assertEquals(i == count ? 1 : 0, bits.bit(decoder, 0, 0));
            }
        }
    }

    @Test
    void aMessageThatDoesNotFitIsReportedAndStaysInItsRoom() {
        for (int room = 0; room < 200; room++) {
            byte[] bytes = new byte[room + 20];
            encoder.wrap(bytes, 10, 10 + room);
            assertEquals(300, mix(room, 300).apply(encoder).size());
            assertEquals(-1, encoder.finish());
            assertTrue(Arrays.equals(bytes, 0, 10, new byte[10], 0, 10));
            assertTrue(Arrays.equals(bytes, 10 + room, 20 + room, new byte[10], 0, 10));
        }
    }

    private static Function<RangeCoder, List<?>> mix(int seed, int count) {
        return coder -> {
            Random random = new Random(seed * 7919L);
            AdaptiveSymbols symbols = new AdaptiveSymbols(
                    3, AdaptiveSymbols.prior(random.ints(16, 0, 100).toArray()));
            List<Long> coded = new ArrayList<>();
            for (int i = 0; i < count; i++) {
                long value = random.nextLong() >>> random.nextInt(64);
                int probability = new int[] {1, 65_535, 1 + random.nextInt(65_535)}[random.nextInt(3)];
                coded.add(
                        switch (random.nextInt(7)) {
                            case 0 -> (long) coder.bit((int) value & 1, probability);
                            case 1 -> (long) symbols.symbol(coder, 0, 1 + (i & 1), (int) value & 15);
                            case 2 -> coder.bits(value, random.nextInt(65));
                            case 3 -> coder.below(value >>> 2, (value >>> 1) + 1);
                            case 4 -> (long) symbols.symbol(coder, 0, (int) value & 15);
                            case 5 -> coder.flag((value & 1) != 0, probability) ? 1L : 0L;
                            default -> coder.number(value);
                        });
            }
            return coded;
        };
    }

    private byte[] roundTrip(Function<RangeCoder, List<?>> script) {
        byte[] bytes = new byte[1 << 16];
        encoder.wrap(bytes, 0, bytes.length);
        List<?> sent = script.apply(encoder);
        byte[] message = Arrays.copyOf(bytes, encoder.finish());
        assertEquals(sent, decode(message, script));
        return message;
    }

    private static boolean says(byte[] message, Function<RangeCoder, List<?>> script, List<?> meant) {
        try {
            return decode(message, script).equals(meant);
        } catch (MalformedException e) {
            return false;
        }
    }

    private static List<?> decode(byte[] message, Function<RangeCoder, List<?>> script) {
        RangeDecoder decoder = new RangeDecoder();
        decoder.wrap(message, 0, message.length);
        List<?> decoded = script.apply(decoder);
        decoder.finish();
        return decoded;
    }

    private double bits() {
        return (double) encoder.information() / Log2.ONE_BIT;
    }

    private static double point(byte[] message) {
        double point = 0;
        for (int i = message.length - 1; i >= 0; i--) {
            point = (point + (message[i] & 0xFF)) / 256;
        }
        return point;
    }
}
