package dev.pith.gateway.store;

import dev.pith.codec.frame.Channel;
import dev.pith.codec.frame.Rows;
import dev.pith.codec.frame.ValueType;
import dev.pith.gateway.query.RowBatch;
import dev.pith.gateway.query.RowScan;
import java.util.ArrayList;
import java.util.List;

/** Rows as text that is equal only if every bit is. */
final class Lines {
    private Lines() {}

    static List<String> of(RowScan scan) {
        List<String> lines = new ArrayList<>();
        for (RowBatch batch = scan.next(); batch != null; batch = scan.next()) {
            lines.addAll(of(batch.rows()));
        }
        return lines;
    }

    static List<String> of(List<RowBatch> batches) {
        return of(batches.stream().map(RowBatch::rows).toArray(Rows[]::new));
    }

    static List<String> of(Rows... batches) {
        List<String> lines = new ArrayList<>();
        for (Rows rows : batches) {
            for (int row = 0; row < rows.size(); row++) {
                lines.add(line(rows, row));
            }
        }
        return lines;
    }

    private static String line(Rows rows, int row) {
        StringBuilder line = new StringBuilder().append(rows.time(row));
        for (int i = 0; i < rows.schema().channels().size(); i++) {
            Channel channel = rows.schema().channels().get(i);
            line.append(' ').append(channel.name()).append('=');
            if (!rows.isMissing(row, i)) {
                line.append(
                        channel.type() == ValueType.DOUBLE
                                ? Long.toHexString(Double.doubleToRawLongBits(rows.getDouble(row, i)))
                                : rows.getLong(row, i) + "e-" + channel.scale());
            }
        }
        return line.toString();
    }
}
