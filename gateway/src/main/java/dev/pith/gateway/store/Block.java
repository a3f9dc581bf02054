package dev.pith.gateway.store;

import dev.pith.codec.frame.StreamSchema;
import dev.pith.codec.message.ClockState;
import dev.pith.codec.message.Message;
import dev.pith.gateway.store.sql.Sql;
import dev.pith.gateway.store.summary.Timeline;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Optional;

/**
 * Consecutive rows of a stream, as they stood when this was read. The block may grow, be packed or expire afterwards.
 *
 * @param firstRow the place of its first row in the stream
 * @param keyFrame where decoding starts while it is not packed. Rows before {@code firstFrame} are another block's
 * @param hasRows false once retention has left only its summaries
 * @param sender whose lock guards it
 * @param seed the stream id with which its frames are coded
 */
record Block(
        long id,
        long streamId,
        long trackId,
        long firstRow,
        long rowCount,
        long keyFrame,
        long firstFrame,
        long endFrame,
        boolean packed,
        boolean hasRows,
        String sender,
        long seed,
        StreamSchema schema,
        Timeline timeline,
        boolean timeSuspect) {

    static final String COLUMNS = """
            SELECT b.id, b.stream_id, b.track_id, b.first_row, b.row_count, b.key_frame, b.first_frame, b.end_frame,
                b.packed_ms, b.has_rows, r.sender, r.mark, t.number, t.layout, r.shift_millis, r.clock""";

    static final String TABLES = " FROM block b JOIN track t ON t.id = b.track_id JOIN run r ON r.id = t.run_id";

    static final int COLUMN_COUNT = 16;

    /** Reads {@link #COLUMNS}. Blocks in a row nearly always share their schema, so it keeps the last. */
    static final class Reader implements Sql.Reader<Block> {
        private long trackId;
        private Optional<StreamSchema> schema = Optional.empty();

        @Override
        public Block read(ResultSet row) throws SQLException {
            if (row.getLong(3) != trackId) {
                schema = Optional.of(Layout.read(row.getString(14)));
                trackId = row.getLong(3);
            }
            int number = row.getInt(13);
            return new Block(
                    row.getLong(1),
                    row.getLong(2),
                    trackId,
                    row.getLong(4),
                    row.getLong(5),
                    row.getLong(6),
                    row.getLong(7),
                    row.getLong(8),
                    row.getObject(9) != null,
                    row.getInt(10) != 0,
                    row.getString(11),
                    Message.streamId(row.getLong(12), number),
                    schema.orElseThrow(),
                    Timeline.of(schema.orElseThrow().timeUnit(), number, row.getLong(15)),
                    Message.usesDeviceClock(number) && row.getInt(16) == ClockState.WRONG.code());
        }
    }

    static Optional<Block> find(Sql sql, long id) {
        return sql.first(COLUMNS + TABLES + " WHERE b.id = ?", new Reader(), id);
    }

    long endRow() {
        return firstRow + rowCount;
    }

    long valueCount() {
        return rowCount * schema.channels().size();
    }

    /** Waits for ingest to finish with this block's sender, keeps it away, and returns the block as it is now. */
    Optional<Block> lock(Sql sql) {
        IngestTransaction.lockDevice(sql, sender);
        return find(sql, id);
    }
}
