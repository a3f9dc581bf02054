-- Version 1, for both databases. Words in braces are filled in by Dialect.
-- A column that ends in _ms holds milliseconds since the epoch.

-- The row of the device that has a sender's name is also the lock on all that the sender has sent.
CREATE TABLE device (
    id {key},
    name {name} NOT NULL UNIQUE,
    last_seen_ms BIGINT NOT NULL DEFAULT 0,
    messages BIGINT NOT NULL DEFAULT 0,
    bytes BIGINT NOT NULL DEFAULT 0,
    backlog_bytes BIGINT NOT NULL DEFAULT 0,
    interval_seconds BIGINT NOT NULL DEFAULT 0,
    clock BIGINT NOT NULL DEFAULT 0,
    repaired_ms BIGINT NOT NULL DEFAULT 0,
    name_clash BIGINT NOT NULL DEFAULT 0
);

-- A machine and state folder. All data hangs from here, so that one update gives a clone a device of its own.
CREATE TABLE origin (
    id {key},
    sender {name} NOT NULL,
    mark BIGINT NOT NULL,
    device_id BIGINT NOT NULL,
    gaps BIGINT NOT NULL DEFAULT 0,
    lost_rows BIGINT NOT NULL DEFAULT 0,
    UNIQUE (sender, mark)
);
CREATE INDEX origin_of_device ON origin (device_id);

CREATE TABLE run (
    id {key},
    sender {name} NOT NULL,
    mark BIGINT NOT NULL,
    origin_id BIGINT NOT NULL,
    next_frame BIGINT NOT NULL DEFAULT 0,
    row_count BIGINT NOT NULL DEFAULT 0,
    revision BIGINT NOT NULL DEFAULT 0,
    clock BIGINT NOT NULL DEFAULT 0,
    shift_millis BIGINT NOT NULL DEFAULT 0,
    ended BIGINT NOT NULL DEFAULT 0,
    UNIQUE (sender, mark)
);

-- A stream of one origin. Its rows are numbered from 0 in the order stored. The channels are JSON.
CREATE TABLE stream (
    id {key},
    origin_id BIGINT NOT NULL,
    name {name} NOT NULL,
    row_count BIGINT NOT NULL DEFAULT 0,
    json_bytes BIGINT NOT NULL DEFAULT 0,
    first_ms BIGINT NOT NULL DEFAULT 9223372036854775807,
    last_ms BIGINT NOT NULL DEFAULT -9223372036854775807,
    time_unit TEXT NOT NULL DEFAULT 'MILLISECONDS',
    last_block BIGINT NOT NULL DEFAULT 0,
    retimings BIGINT NOT NULL DEFAULT 0,
    channels TEXT NOT NULL DEFAULT '[]',
    UNIQUE (origin_id, name)
);

-- What one encoder has sent: one run, one schema, one clock.
CREATE TABLE track (
    id {key},
    run_id BIGINT NOT NULL,
    number BIGINT NOT NULL,
    stream_id BIGINT NOT NULL,
    layout TEXT NOT NULL,
    frame_count BIGINT NOT NULL DEFAULT 0,
    last_key_frame BIGINT NOT NULL DEFAULT 0
);
CREATE INDEX track_of_run ON track (run_id, number, id);

-- Frames as they arrived, until their rows are packed and their segment is closed.
CREATE TABLE frame (
    track_id BIGINT NOT NULL,
    number BIGINT NOT NULL,
    bytes {bytes} NOT NULL,
    PRIMARY KEY (track_id, number)
){clustered};

-- Consecutive rows of a track. Until packed_ms is set they lie in the frames from first_frame up to end_frame, which
-- decode from key_frame on. min_time and max_time are as recorded, and the times in milliseconds are true ones.
-- reach_ms is last_ms once the block is packed, and the largest number before, so that adding rows changes no index.
CREATE TABLE block (
    id {key},
    stream_id BIGINT NOT NULL,
    track_id BIGINT NOT NULL,
    first_row BIGINT NOT NULL,
    row_count BIGINT NOT NULL DEFAULT 0,
    key_frame BIGINT NOT NULL,
    first_frame BIGINT NOT NULL,
    end_frame BIGINT NOT NULL DEFAULT 0,
    min_time BIGINT NOT NULL DEFAULT 0,
    max_time BIGINT NOT NULL DEFAULT 0,
    first_ms BIGINT NOT NULL DEFAULT 0,
    last_ms BIGINT NOT NULL DEFAULT 0,
    reach_ms BIGINT NOT NULL DEFAULT 9223372036854775807,
    retiming BIGINT NOT NULL DEFAULT 0,
    opened_ms BIGINT NOT NULL,
    packed_ms BIGINT,
    has_rows BIGINT NOT NULL DEFAULT 1,
    UNIQUE (stream_id, first_row)
);
CREATE INDEX block_by_time ON block (stream_id, reach_ms);
CREATE INDEX block_by_age ON block (has_rows, packed_ms);

-- Frames, each after its length.
CREATE TABLE packed (
    block_id {reference},
    bytes {bytes} NOT NULL
);

CREATE TABLE summary (
    block_id BIGINT NOT NULL,
    channel {name} NOT NULL,
    parts {bytes} NOT NULL,
    PRIMARY KEY (block_id, channel)
);

-- Work on a block that any gateway may take up once it is due.
CREATE TABLE job (
    block_id BIGINT NOT NULL,
    kind {name} NOT NULL,
    due_ms BIGINT NOT NULL,
    PRIMARY KEY (block_id, kind)
){clustered};
CREATE INDEX job_by_time ON job (kind, due_ms);

-- An output's cursor: who may move it, and how far it has come in each stream.
CREATE TABLE feed (
    name {name} PRIMARY KEY,
    holder TEXT NOT NULL,
    leased_until_ms BIGINT NOT NULL
){clustered};

CREATE TABLE feed_position (
    feed {name} NOT NULL,
    stream_id BIGINT NOT NULL,
    next_row BIGINT NOT NULL,
    retimings BIGINT NOT NULL,
    PRIMARY KEY (feed, stream_id)
){clustered};

-- The latest messages that could not be used.
CREATE TABLE set_aside (
    id {key},
    sender TEXT NOT NULL,
    at_ms BIGINT NOT NULL,
    reason TEXT NOT NULL,
    bytes {bytes} NOT NULL
);
