package dev.pith.gateway.ingest;

import dev.pith.codec.frame.Rows;
import dev.pith.codec.message.Message;
import dev.pith.gateway.ingest.DecoderCache.RunKey;
import dev.pith.gateway.store.write.IngestStore.Gap;
import dev.pith.gateway.store.write.IngestStore.Transaction;
import dev.pith.gateway.store.write.RunState;
import dev.pith.io.protocol.Fragments;
import java.io.IOException;
import java.util.Arrays;

/** What all the runs of one transaction share. {@code rows} is scratch. */
record Context(
        Transaction store,
        IngestLimits limits,
        DecoderCache decoders,
        Fragments<RunKey> fragments,
        CloneDetector clones,
        Warnings warnings,
        Rows rows,
        BatchCounters counts,
        long nowMillis) {
    long epochSeconds() {
        return Math.max(0, nowMillis / 1000);
    }

    void setAside(String sender, String reason, byte[] bytes) throws IOException {
        store.setAside(sender, nowMillis, reason, Arrays.copyOf(bytes, Math.min(bytes.length, Message.MAX_BYTES)));
        counts.setAside++;
        warnings.warn(Warnings.Kind.BAD_MESSAGE, "A message from " + sender + " was set aside. " + reason);
    }

    void addGap(RunState run, long frames, long lostRows) throws IOException {
        store.addGap(new Gap(run.sender(), run.run(), run.device(), nowMillis, frames, lostRows));
        counts.lostRows += lostRows;
        warnings.warn(
                Warnings.Kind.GAP,
                run.device() + " has a gap of " + (lostRows > 0 ? lostRows + " rows" : "unknown size")
                        + ": its spool was full or damaged, or this database has lost what it acknowledged.");
    }
}
