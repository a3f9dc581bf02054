package dev.pith.bench.suite;

import dev.pith.bench.codec.CodedRecording;
import dev.pith.bench.codec.Contender;
import dev.pith.codec.frame.FrameDecoder;
import java.io.IOException;

/** Whole frames, from times and values in arrays to bytes and back, for us and for the peers alike. */
public final class FrameSuite {
    private FrameSuite() {}

    public record Encode(Contender contender, int rowsPerFrame) implements FrameTask {
        @Override
        public Workload prepare(Fixtures fixtures) throws IOException {
            CodedRecording coded = fixtures.coded(contender, rowsPerFrame);
            return workload(coded::encodeAll, coded, fixtures);
        }
    }

    public record Decode(Contender contender, int rowsPerFrame) implements FrameTask {
        @Override
        public Workload prepare(Fixtures fixtures) throws IOException {
            CodedRecording coded = fixtures.coded(contender, rowsPerFrame);
            return workload(coded::decodeAll, coded, fixtures);
        }
    }

    /** Our Huffman frames, read by a decoder that was made while the table's width was set. */
    public record DecodeWithTable(int tableBits, int rowsPerFrame) implements FrameTask {
        @Override
        public Workload prepare(Fixtures fixtures) throws IOException {
            CodedRecording usual = fixtures.coded(Contender.HUFFMAN, rowsPerFrame);
            String before = System.setProperty(FrameDecoder.TABLE_BITS_PROPERTY, Integer.toString(tableBits));
            try {
                CodedRecording coded = fixtures.keep(usual.reopen());
                return workload(coded::decodeAll, coded, fixtures);
            } finally {
                System.getProperties().compute(FrameDecoder.TABLE_BITS_PROPERTY, (key, value) -> before);
            }
        }
    }

    private interface FrameTask extends Task {
        @Override
        default String unit() {
            return "values";
        }
    }

    private static Workload workload(Workload.Pass pass, CodedRecording coded, Fixtures fixtures) {
        return new Workload(pass, fixtures.recording().valueCount(), coded.frames(), coded.lengthBytes());
    }
}
