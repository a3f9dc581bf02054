package dev.pith.bench.suite;

import dev.pith.codec.bits.BitReader;
import dev.pith.codec.bits.BitWriter;
import dev.pith.codec.bits.Bytes;
import dev.pith.codec.body.huffman.Buckets;
import dev.pith.codec.entropy.huffman.CodeLengthBuilder;
import dev.pith.codec.entropy.huffman.HuffmanCode;
import dev.pith.codec.entropy.huffman.HuffmanDecoder;
import dev.pith.codec.entropy.huffman.HuffmanEncoder;
import dev.pith.codec.entropy.huffman.LengthTable;
import dev.pith.codec.entropy.range.AdaptiveBits;
import dev.pith.codec.entropy.range.AdaptiveSymbols;
import dev.pith.codec.entropy.range.RangeDecoder;
import dev.pith.codec.entropy.range.RangeEncoder;
import dev.pith.codec.entropy.range.StaticModel;
import io.airlift.compress.zstd.AirliftHuffman;
import java.util.Arrays;

/** The inner loops, each behind {@link BlockCoder}. */
final class BlockCoders {
    private BlockCoders() {}

    /** Plain fields, as wide as the channel's highest symbol, written and read one call at a time. */
    static final class Fields implements BlockCoder {
        private final BitWriter writer = new BitWriter();
        private final BitReader reader = new BitReader();
        private final int widthBits;

        Fields(ChannelSymbols channel) {
            widthBits = Bytes.bitLength(channel.alphabet() - 1L);
        }

        @Override
        public int encode(byte[] symbols, byte[] out) {
            writer.wrap(out, 0);
            for (byte symbol : symbols) {
                writer.write(symbol & 0xFF, widthBits);
            }
            return writer.end();
        }

        @Override
        public void decode(byte[] in, int offset, int end, byte[] symbols, int count) {
            reader.wrap(in, offset, end);
            for (int i = 0; i < count; i++) {
                symbols[i] = (byte) reader.read(widthBits);
            }
        }
    }

    /** The range coder under fixed probabilities, one step a symbol. */
    static final class StaticRange implements BlockCoder {
        private final RangeEncoder encoder = new RangeEncoder();
        private final RangeDecoder decoder = new RangeDecoder();
        private final StaticModel model;

        StaticRange(ChannelSymbols channel) {
            model = new StaticModel(Arrays.copyOf(channel.counts(), channel.alphabet()));
        }

        @Override
        public int encode(byte[] symbols, byte[] out) {
            encoder.wrap(out, 0, out.length);
            for (byte symbol : symbols) {
                encoder.symbol(symbol & 0xFF, model);
            }
            return encoder.finish();
        }

        @Override
        public void decode(byte[] in, int offset, int end, byte[] symbols, int count) {
            decoder.wrap(in, offset, end);
            for (int i = 0; i < count; i++) {
                symbols[i] = (byte) decoder.symbol(0, model);
            }
        }
    }

    /**
     * The range coder as frames drive it: one step for a symbol out of 16, under a distribution that each block learns
     * afresh, and the bits under those four as they are.
     */
    static final class AdaptiveSymbolRange implements BlockCoder {
        private static final int SYMBOL_BITS = 4;

        private final RangeEncoder encoder = new RangeEncoder();
        private final RangeDecoder decoder = new RangeDecoder();
        private final AdaptiveSymbols model;
        private final int plainBits;

        AdaptiveSymbolRange(ChannelSymbols channel) {
            int[] weights = new int[1 << SYMBOL_BITS];
            Arrays.fill(weights, 1);
            model = new AdaptiveSymbols(1, AdaptiveSymbols.prior(weights));
            plainBits = Math.max(0, Bytes.bitLength(channel.alphabet() - 1L) - SYMBOL_BITS);
        }

        @Override
        public int encode(byte[] symbols, byte[] out) {
            model.reset();
            encoder.wrap(out, 0, out.length);
            for (byte symbol : symbols) {
                model.symbol(encoder, 0, (symbol & 0xFF) >>> plainBits);
                encoder.plain(symbol, plainBits);
            }
            return encoder.finish();
        }

        @Override
        public void decode(byte[] in, int offset, int end, byte[] symbols, int count) {
            model.reset();
            decoder.wrap(in, offset, end);
            for (int i = 0; i < count; i++) {
                symbols[i] = (byte) (model.symbol(decoder, 0, 0) << plainBits | decoder.plain(0, plainBits));
            }
        }
    }

    /** The range coder under probabilities that each block learns afresh, one decision for each bit of a symbol. */
    static final class AdaptiveRange implements BlockCoder {
        private final RangeEncoder encoder = new RangeEncoder();
        private final RangeDecoder decoder = new RangeDecoder();
        private final AdaptiveBits model;
        private final int depth;

        AdaptiveRange(ChannelSymbols channel) {
            depth = Bytes.bitLength(channel.alphabet() - 1L);
            model = new AdaptiveBits(1 << depth);
        }

        @Override
        public int encode(byte[] symbols, byte[] out) {
            model.reset();
            encoder.wrap(out, 0, out.length);
            for (byte symbol : symbols) {
                model.tree(encoder, 0, depth, symbol & 0xFF);
            }
            return encoder.finish();
        }

        @Override
        public void decode(byte[] in, int offset, int end, byte[] symbols, int count) {
            model.reset();
            decoder.wrap(in, offset, end);
            for (int i = 0; i < count; i++) {
                symbols[i] = (byte) model.tree(decoder, 0, depth, 0);
            }
        }
    }

    /** Our prefix coder, with its widest table. */
    static final class Huffman implements BlockCoder {
        private final CodeLengthBuilder builder = new CodeLengthBuilder();
        private final byte[] lengths = new byte[HuffmanCode.MAX_SYMBOLS];
        private final HuffmanCode code = new HuffmanCode();
        private final HuffmanEncoder encoder = new HuffmanEncoder();
        private final HuffmanDecoder decoder = new HuffmanDecoder();
        private final BitWriter writer = new BitWriter();
        private final BitReader reader = new BitReader();
        private final int[] counts;
        private final int alphabet;

        Huffman(ChannelSymbols channel) {
            counts = channel.counts();
            alphabet = channel.alphabet();
            buildCode();
            buildTable();
        }

        /** What an encoder does for a new code: from counts to lengths to codewords. */
        long buildCode() {
            long bits = builder.build(counts, alphabet, lengths);
            code.assign(lengths, alphabet);
            encoder.load(code);
            return bits;
        }

        /** What a decoder does for a new code: from lengths to a table. */
        long buildTable() {
            code.assign(lengths, alphabet);
            decoder.load(code, HuffmanDecoder.MAX_TABLE_BITS);
            return code.length(0);
        }

        @Override
        public int encode(byte[] symbols, byte[] out) {
            writer.wrap(out, 0);
            encoder.encode(symbols, symbols.length, writer);
            return writer.end();
        }

        @Override
        public void decode(byte[] in, int offset, int end, byte[] symbols, int count) {
            reader.wrap(in, offset, end);
            decoder.decode(reader, symbols, count);
            reader.checkWithinEnd();
        }
    }

    /** Our prefix coder as a frame with a new code uses it: the table is as wide as the block pays for. */
    static final class HuffmanWithTable implements BlockCoder {
        private final Huffman ready;
        private final byte[] sentLengths = new byte[2 * HuffmanCode.MAX_SYMBOLS];

        HuffmanWithTable(ChannelSymbols channel) {
            ready = new Huffman(channel);
            ready.writer.wrap(sentLengths, 0);
            LengthTable.write(ready.lengths, ready.alphabet, ready.writer);
        }

        @Override
        public int encode(byte[] symbols, byte[] out) {
            return ready.encode(symbols, out);
        }

        @Override
        public void decode(byte[] in, int offset, int end, byte[] symbols, int count) {
            ready.reader.wrap(sentLengths, 0, sentLengths.length);
            ready.code.assign(ready.lengths, LengthTable.read(ready.reader, ready.lengths, Buckets.SYMBOLS));
            ready.decoder.load(ready.code, HuffmanDecoder.tableBitsFor(count));
            ready.decode(in, offset, end, symbols, count);
        }
    }

    /** The peer: four streams and one symbol a lookup, through Unsafe and so without bounds checks. */
    static final class Aircompressor implements BlockCoder {
        private final AirliftHuffman code;
        private final boolean buildsTable;

        Aircompressor(ChannelSymbols channel, boolean buildsTable) {
            this.buildsTable = buildsTable;
            code = new AirliftHuffman(channel.counts(), channel.total());
        }

        @Override
        public int encode(byte[] symbols, byte[] out) {
            return code.encode(symbols, out);
        }

        @Override
        public void decode(byte[] in, int offset, int end, byte[] symbols, int count) {
            if (buildsTable) {
                code.readTable();
            }
            code.decode(in, offset, end, symbols, count);
        }
    }
}
