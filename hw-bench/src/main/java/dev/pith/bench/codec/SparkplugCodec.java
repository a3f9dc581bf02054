package dev.pith.bench.codec;

import com.google.protobuf.CodedOutputStream;
import dev.pith.bench.data.Recording;
import java.io.IOException;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload;

/**
 * A Sparkplug B data message, built with Tahu's protobuf classes and not its slower object model. Each metric has an
 * alias in place of a name, its time, and a double or the null flag.
 */
final class SparkplugCodec implements FrameCodec {
    private static final int MAX_BYTES_PER_METRIC = 32;

    private final Recording source;
    private final int maxRows;
    private final Payload.Builder payload = Payload.newBuilder();
    private final Payload.Metric.Builder metric = Payload.Metric.newBuilder();

    SparkplugCodec(Recording source, int maxRows) {
        this.source = source;
        this.maxRows = maxRows;
    }

    @Override
    public int maxFrameLength() {
        return (maxRows * source.channels() + 1) * MAX_BYTES_PER_METRIC;
    }

    @Override
    public int encode(int firstRow, int rows, byte[] out) throws IOException {
        long[] times = source.times();
        payload.clear().setTimestamp(times[firstRow + rows - 1]).setSeq(firstRow / maxRows % 256);
        for (int row = firstRow; row < firstRow + rows; row++) {
            for (int channel = 0; channel < source.channels(); channel++) {
                metric.clear().setAlias(channel).setTimestamp(times[row]);
                if (source.isMissing(row, channel)) {
                    metric.setIsNull(true);
                } else {
                    metric.setDoubleValue(source.values(channel)[row]);
                }
                payload.addMetrics(metric.buildPartial());
            }
        }
        CodedOutputStream output = CodedOutputStream.newInstance(out);
        payload.buildPartial().writeTo(output);
        return output.getTotalBytesWritten();
    }

    @Override
    public int decode(byte[] in, int offset, int length, Recording target) throws IOException {
        Payload message = Payload.parser().parsePartialFrom(in, offset, length);
        for (int channel = 0; channel < target.channels(); channel++) {
            target.clearGaps(channel);
        }
        int row = -1;
        for (int i = 0; i < message.getMetricsCount(); i++) {
            Payload.Metric reading = message.getMetrics(i);
            int channel = (int) reading.getAlias();
            if (channel == 0) {
                target.times()[++row] = reading.getTimestamp();
            }
            if (reading.getIsNull()) {
                target.setMissing(row, channel);
            } else {
                target.values(channel)[row] = reading.getDoubleValue();
            }
        }
        return row + 1;
    }
}
