package dev.pith.gateway.store.write;

import dev.pith.codec.frame.Rows;
import dev.pith.codec.frame.StreamSchema;
import dev.pith.gateway.store.block.Job;
import dev.pith.gateway.store.block.SchemaText;
import dev.pith.gateway.store.maintenance.Packer;
import dev.pith.gateway.store.sql.Sql;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Files the frames of one transaction under their tracks and streams. */
final class Appender {
    private static final int FIELDS = 3;
    private static final String INSERT_ONE = "INSERT INTO frame (track_id, number, bytes) VALUES (?, ?, ?)";

    /** A backlog is many small frames, and running a statement for each takes about as long as decoding it. */
    private static final int FRAMES_AT_ONCE = 64;

    private static final String INSERT_MANY = INSERT_ONE + ", (?, ?, ?)".repeat(FRAMES_AT_ONCE - 1);

    private record TrackKey(long runId, int number) {}

    private record StreamKey(long originId, String name) {}

    private static final class Track {
        final long id;
        StreamSchema schema;
        long frameCount;
        long lastKeyFrame;

        Track(long id, StreamSchema schema, long frameCount, long lastKeyFrame) {
            this.id = id;
            this.schema = schema;
            this.frameCount = frameCount;
            this.lastKeyFrame = lastKeyFrame;
        }
    }

    private final Sql sql;
    private final long nowMillis;

    // What has been changed since the last flush.
    private final List<Object> frameFields = new ArrayList<>();
    private final Map<TrackKey, Track> tracks = new HashMap<>();
    private final Map<StreamKey, StreamEnd> streams = new LinkedHashMap<>();

    Appender(Sql sql, long nowMillis) {
        this.sql = sql;
        this.nowMillis = nowMillis;
    }

    void append(long runId, long originId, ReceivedFrame frame, Rows rows) {
        StreamEnd stream = streams.computeIfAbsent(
                new StreamKey(originId, rows.schema().name()),
                key -> StreamEnd.load(sql, originId, key.name(), nowMillis));
        Track track = trackFor(new TrackKey(runId, frame.stream()), stream.id(), rows.schema());
        long number = track.frameCount++;
        if (frame.opensSegment()) {
            track.lastKeyFrame = number;
        }
        Collections.addAll(frameFields, track.id, number, frame.bytes());
        if (frameFields.size() == FIELDS * FRAMES_AT_ONCE) {
            sql.defer(INSERT_MANY, frameFields.toArray());
            frameFields.clear();
        }
        stream.add(track.id, track.lastKeyFrame, number, frame, rows);
    }

    List<byte[]> openSegment(long runId, int number) {
        TrackKey key = new TrackKey(runId, number);
        if (tracks.containsKey(key)) {
            flush();
        }
        Track track = load(key);
        return track == null
                ? List.of()
                : sql.list(
                        "SELECT bytes FROM frame WHERE track_id = ? AND number >= ? ORDER BY number",
                        row -> row.getBytes("bytes"),
                        track.id,
                        track.lastKeyFrame);
    }

    /** Has the run's last blocks packed, and lets go of frames that were kept only for their open segment. */
    void endRun(long runId) {
        flush();
        List<Long> blockIds = sql.list("""
                SELECT b.id FROM track t JOIN block b ON b.stream_id = t.stream_id AND b.track_id = t.id
                WHERE t.run_id = ? AND b.reach_ms = ?""", row -> row.getLong("id"), runId, Long.MAX_VALUE);
        blockIds.forEach(id -> Job.PACK.schedule(sql, id, 0));
        for (long trackId : sql.list("SELECT id FROM track WHERE run_id = ?", row -> row.getLong("id"), runId)) {
            Packer.dropSpentFrames(sql, trackId, Long.MAX_VALUE);
        }
    }

    /** Writes all changes, the transaction's other deferred ones included, and forgets what it has read. */
    void flush() {
        for (int at = 0; at < frameFields.size(); at += FIELDS) {
            sql.defer(INSERT_ONE, frameFields.subList(at, at + FIELDS).toArray());
        }
        frameFields.clear();
        tracks.values().forEach(this::save);
        tracks.clear();
        streams.values().forEach(StreamEnd::save);
        streams.clear();
        sql.flush();
    }

    private Track trackFor(TrackKey key, long streamId, StreamSchema schema) {
        Track track = tracks.containsKey(key) ? tracks.get(key) : load(key);
        // No agent changes the schema under a stream's number, but a block must have just one whatever is sent.
        if (track == null || !track.schema.equals(schema)) {
            if (track != null) {
                save(track);
            }
            long id = sql.number(
                    "INSERT INTO track (run_id, number, stream_id, layout) VALUES (?, ?, ?, ?) RETURNING id",
                    key.runId(),
                    key.number(),
                    streamId,
                    SchemaText.write(schema));
            track = new Track(id, schema, 0, 0);
        }
        track.schema = schema; // The next frame has this very object, which is quicker to compare.
        tracks.put(key, track);
        return track;
    }

    private @Nullable Track load(TrackKey key) {
        return sql.first(
                        "SELECT id, layout, frame_count, last_key_frame FROM track WHERE run_id = ? AND number = ?"
                                + " ORDER BY id DESC LIMIT 1",
                        row -> new Track(
                                row.getLong("id"),
                                SchemaText.read(row.getString("layout")),
                                row.getLong("frame_count"),
                                row.getLong("last_key_frame")),
                        key.runId(),
                        key.number())
                .orElse(null);
    }

    private void save(Track track) {
        sql.defer(
                "UPDATE track SET frame_count = ?, last_key_frame = ? WHERE id = ?",
                track.frameCount,
                track.lastKeyFrame,
                track.id);
    }
}
