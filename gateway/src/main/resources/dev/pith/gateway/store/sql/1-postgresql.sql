-- Version 1: what PostgreSQL has besides, so that SQL alone can read summaries and latest values.

CREATE TABLE block_hour (
    block_id BIGINT NOT NULL,
    stream_id BIGINT NOT NULL,
    channel {name} NOT NULL,
    time TIMESTAMPTZ NOT NULL,
    count BIGINT NOT NULL,
    min NUMERIC NOT NULL,
    max NUMERIC NOT NULL,
    sum NUMERIC NOT NULL,
    stddev NUMERIC NOT NULL,
    coarse BOOLEAN NOT NULL
);
CREATE INDEX block_hour_of_block ON block_hour (block_id);
CREATE INDEX block_hour_by_time ON block_hour (stream_id, time);

-- An hour may lie in several blocks. Its spread is that within each plus that between them. The second is a
-- difference of large numbers, and the long one gives its divisions forty more places.
CREATE VIEW summaries AS
SELECT d.name AS device, s.name AS stream, h.channel, h.time,
       sum(h.count)::bigint AS count, min(h.min) AS min, max(h.max) AS max, sum(h.sum) AS sum,
       sum(h.sum) / sum(h.count) AS mean,
       round(sqrt(greatest(0, sum(h.stddev * h.stddev * (h.count - 1))
           + sum(h.sum * h.sum * round(1, 40) / h.count)
           - sum(h.sum) * sum(h.sum) * round(1, 40) / sum(h.count))
           / greatest(1, sum(h.count) - 1)), max(scale(h.stddev)) + 12) AS stddev,
       bool_or(h.coarse) AS coarse
FROM block_hour h
JOIN stream s ON s.id = h.stream_id
JOIN origin o ON o.id = s.origin_id
JOIN device d ON d.id = o.device_id
GROUP BY d.name, s.name, h.channel, h.time;

CREATE VIEW latest AS
SELECT DISTINCT ON (d.name, s.name, c.name)
       d.name AS device, s.name AS stream, c.name AS channel, c.unit,
       CASE WHEN c.millis BETWEEN -62135596800000 AND 253402300799999
            THEN to_timestamp(c.millis / 1000) + c.millis % 1000 * interval '1 millisecond' END AS time,
       c.latest::numeric AS value
FROM stream s
JOIN origin o ON o.id = s.origin_id
JOIN device d ON d.id = o.device_id,
     json_to_recordset(s.channels::json) AS c (name text, unit text, millis bigint, latest text)
WHERE c.latest IS NOT NULL
ORDER BY d.name, s.name, c.name, s.last_block DESC;

-- These rows change with every message. Room beside them lets an update stay on its page.
ALTER TABLE device SET (fillfactor = 70);
ALTER TABLE run SET (fillfactor = 70);
ALTER TABLE stream SET (fillfactor = 50);
ALTER TABLE track SET (fillfactor = 70);
ALTER TABLE block SET (fillfactor = 85);
