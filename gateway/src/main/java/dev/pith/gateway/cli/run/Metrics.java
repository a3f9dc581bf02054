package dev.pith.gateway.cli.run;

import dev.pith.gateway.cluster.Bridge;
import dev.pith.gateway.cluster.KafkaWorker;
import dev.pith.gateway.ingest.Ingest;
import dev.pith.gateway.ingest.IngestCounters;
import dev.pith.gateway.ingest.IngestLoop;
import dev.pith.gateway.output.MetricSource;

/** What each part of this process tells Prometheus. */
final class Metrics {
    private Metrics() {}

    static MetricSource of(DeviceLink link) {
        return page -> {
            page.gauge("pith_broker_connected", "1 while this gateway is connected to the broker.")
                    .sample(link.isConnected() ? 1 : 0);
            page.counter("pith_misnamed_messages_total", "Messages whose topic held no valid device name.")
                    .sample(link.misnamed());
        };
    }

    static MetricSource of(Ingest ingest) {
        return page -> {
            IngestCounters counted = ingest.counters();
            page.counter("pith_ingest_messages_total", "Messages taken in.").sample(counted.messages());
            page.counter("pith_ingest_bytes_total", "Their payload.").sample(counted.bytes());
            page.counter("pith_ingest_rows_total", "Rows stored.").sample(counted.rows());
            page.counter("pith_ingest_values_total", "Values stored.").sample(counted.values());
            page.counter("pith_ingest_repeated_frames_total", "Frames that came again and were left out.")
                    .sample(counted.repeatedFrames());
            page.counter("pith_ingest_lost_rows_total", "Rows recorded in gaps.")
                    .sample(counted.lostRows());
            page.counter("pith_ingest_bad_messages_total", "Messages set aside, wholly or in part.")
                    .sample(counted.setAside());
            page.counter("pith_ingest_failed_batches_total", "Transactions that did not commit.")
                    .sample(counted.failedBatches());
            page.counter("pith_ingest_rebuilt_decoders_total", "Decoders rebuilt from a stored segment.")
                    .sample(counted.rebuiltDecoders());
        };
    }

    static MetricSource of(IngestLoop loop) {
        return page -> page.counter("pith_ingest_turned_away_total", "Messages that found the queue full.")
                .sample(loop.turnedAway());
    }

    static MetricSource of(Bridge bridge) {
        return page -> {
            page.counter("pith_bridge_messages_total", "Messages that Kafka took.")
                    .sample(bridge.forwarded());
            page.counter("pith_bridge_dropped_total", "Messages that Kafka did not take.")
                    .sample(bridge.dropped());
        };
    }

    static MetricSource of(KafkaWorker worker) {
        return page -> page.gauge("pith_worker_partitions", "The Kafka partitions that this worker owns.")
                .sample(worker.partitions());
    }
}
