package dev.pith.gateway.web;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.pith.codec.frame.Rows;
import dev.pith.gateway.output.ExactJson;
import dev.pith.gateway.query.RowBatch;
import dev.pith.io.csv.CsvWriter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Writes rows as a JSON object that is laid out like their CSV: {@code columns}, and an array for each row. */
final class JsonTable {
    private final JsonGenerator json;
    private final TimeUnit timeUnit;
    private final List<String> channels;
    private final List<long[]> suspectRanges = new ArrayList<>();
    private long rowCount;

    JsonTable(JsonGenerator json, String device, String stream, TimeUnit timeUnit, List<String> channels)
            throws IOException {
        this.json = json;
        this.timeUnit = timeUnit;
        this.channels = channels;
        json.writeStartObject();
        json.writeStringField("device", device);
        json.writeStringField("stream", stream);
        json.writeArrayFieldStart("columns");
        json.writeString(CsvWriter.timeColumn(timeUnit));
        for (String channel : channels) {
            json.writeString(channel);
        }
        json.writeEndArray();
        json.writeArrayFieldStart("rows");
    }

    /** Writes the first {@code count} rows of a batch, which may lack some of the table's channels. */
    void write(RowBatch batch, int count) throws IOException {
        Rows rows = batch.rows();
        int[] channelOfColumn =
                channels.stream().mapToInt(rows.schema()::indexOf).toArray();
        for (int row = 0; row < count; row++) {
            json.writeStartArray();
            ExactJson.writeTime(json, rows, row, timeUnit);
            for (int channel : channelOfColumn) {
                if (channel < 0) {
                    json.writeNull();
                } else {
                    ExactJson.writeCell(json, rows, row, channel);
                }
            }
            json.writeEndArray();
        }
        if (batch.timeSuspect()) {
            markSuspect(rowCount, rowCount + count);
        }
        rowCount += count;
    }

    void finish() throws IOException {
        json.writeEndArray();
        json.writeArrayFieldStart("suspectTimes");
        for (long[] range : suspectRanges) {
            json.writeArray(range, 0, range.length);
        }
        json.writeEndArray();
        json.writeEndObject();
    }

    private void markSuspect(long fromRow, long toRow) {
        int last = suspectRanges.size() - 1;
        if (last >= 0 && suspectRanges.get(last)[1] == fromRow) {
            suspectRanges.get(last)[1] = toRow;
        } else {
            suspectRanges.add(new long[] {fromRow, toRow});
        }
    }
}
