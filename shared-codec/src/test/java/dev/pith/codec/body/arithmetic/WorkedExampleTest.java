package dev.pith.codec.body.arithmetic;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.codec.bits.Log2;
import dev.pith.codec.column.Column;
import dev.pith.codec.entropy.range.AdaptiveSymbols;
import dev.pith.codec.entropy.range.RangeDecoder;
import dev.pith.codec.entropy.range.RangeEncoder;
import dev.pith.codec.frame.Channel;
import dev.pith.codec.frame.Coder;
import dev.pith.codec.frame.EncoderOptions;
import dev.pith.codec.lattice.Parts;
import dev.pith.codec.lattice.search.LatticeChooser;
import dev.pith.codec.lattice.search.LatticeSearch;
import dev.pith.codec.support.Recording;
import java.math.BigInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The value that this module's README follows by hand. */
class WorkedExampleTest {
    private static final int ROWS = 120;
    private static final int[] TENTHS = {215, 216, 214, 215, 215, 216, 215, 216};
    private static final long[] CELLS = IntStream.range(0, ROWS)
            .mapToLong(row -> Double.doubleToRawLongBits((TENTHS[row % 8] + row / 8) / 10.0))
            .toArray();

    @Test
    void theHuffmanFrameHoldsTheCodewords() {
        byte[] frame = new Recording(ROWS)
                .add(Channel.ofDouble("temperature", "C"), CELLS)
                .encode(EncoderOptions.defaults().withCoder(Coder.HUFFMAN))
                .get(0);
        String codewords = "10 0 111 0 10 0 110 0".replace(" ", "").repeat(ROWS / 8);
        assertTrue(new BigInteger(1, frame).toString(2).contains(codewords));
    }

    @Test
    void theArithmeticModelCodesSymbolThreeInUnderFourBits() {
        Column column = new Column();
        column.shape(true, ROWS);
        IntStream.range(0, ROWS).forEach(row -> column.setCell(row, CELLS[row]));
        ColumnStretch stretch = new ColumnStretch(ROWS, 1, true);
        System.arraycopy(CELLS, 0, stretch.cells, 0, ROWS);
        stretch.turnTo(0, new int[2]);
        Parts parts = stretch.parts;
        LatticeChooser chooser = new LatticeChooser(true, ROWS);
        chooser.split(column, ROWS, parts, new LatticeSearch(true));
        assertEquals("1 decimal place", chooser.lattice().describe());
        assertEquals(214, parts.indexes[2]);

        ValueModel model = new ValueModel(chooser.lattice(), new ChangeFlags());
        model.restart();
        model.onlyPoints = true;
        RangeEncoder encoder = new RangeEncoder();
        encoder.wrap(new byte[64], 0, 64);
        model.code(encoder, stretch, 0, 0);
        model.code(encoder, stretch, 1, 0);
        long before = encoder.information();
        model.code(encoder, stretch, 2, 0);
        assertEquals(3, stretch.own.events[2]);
        assertEquals(3.85, (double) (encoder.information() - before) / Log2.ONE_BIT, 0.02);
    }

    @Test
    void symbolThreeHasTheStatedPartOfTheInterval() {
        assertEquals(2, symbolAt(13_600));
        assertEquals(3, symbolAt(13_601));
        assertEquals(3, symbolAt(18_135));
        assertEquals(4, symbolAt(18_136));
    }

    private static int symbolAt(int point) {
        RangeDecoder decoder = new RangeDecoder();
        decoder.wrap(new byte[] {(byte) (point >> 8), (byte) point}, 0, 2);
        return new AdaptiveSymbols(1, ResidualCoder.PRIOR).symbol(decoder, 0, 0);
    }
}
