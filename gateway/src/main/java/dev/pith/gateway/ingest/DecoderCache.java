package dev.pith.gateway.ingest;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/**
 * Decoders within a budget of memory. The store is the truth: a run's decoders are used only if it stands where they
 * left it, so nothing needs telling when another gateway has had the device meanwhile.
 *
 * <p>Devices report in rotation, and then the decoder least recently used is the next one needed. So eviction is at
 * random, and a fleet a little over the budget still mostly hits.
 */
final class DecoderCache {
    record RunKey(String sender, long run) {}

    private static final class RunDecoders {
        final Map<Integer, Entry> byStream = new HashMap<>(4);
        long next;
    }

    private static final class Entry {
        final RunKey run;
        final StreamDecoder decoder;
        final long bytes;
        int slot;

        Entry(RunKey run, StreamDecoder decoder, int slot) {
            this.run = run;
            this.decoder = decoder;
            this.bytes = decoder.memoryBytes();
            this.slot = slot;
        }
    }

    private final long maxBytes;
    private final Map<RunKey, RunDecoders> runs = new HashMap<>();
    private final List<Entry> entries = new ArrayList<>();
    private final Random random = new Random(0);
    private long bytes;

    DecoderCache(long maxBytes) {
        this.maxBytes = maxBytes;
    }

    /** Drops a run's decoders unless they were left at this place in it. */
    void expect(RunKey run, long next) {
        RunDecoders cached = runs.get(run);
        if (cached != null && cached.next != next) {
            remove(run);
        }
    }

    void leaveAt(RunKey run, long next) {
        RunDecoders cached = runs.get(run);
        if (cached != null) {
            cached.next = next;
        }
    }

    @Nullable
    StreamDecoder get(RunKey run, int stream) {
        Entry entry = entry(run, stream);
        return entry == null ? null : entry.decoder;
    }

    /** Adds a decoder that knows its schema, unless it is here. The newest is kept even if it alone is too large. */
    void keep(RunKey run, StreamDecoder decoder) {
        if (entry(run, decoder.stream) != null) {
            return;
        }
        while (!entries.isEmpty() && bytes + decoder.memoryBytes() > maxBytes) {
            Entry victim = entries.get(random.nextInt(entries.size()));
            remove(victim.run, victim.decoder.stream);
        }
        Entry entry = new Entry(run, decoder, entries.size());
        runs.computeIfAbsent(run, key -> new RunDecoders()).byStream.put(decoder.stream, entry);
        entries.add(entry);
        bytes += entry.bytes;
    }

    void remove(RunKey run, int stream) {
        RunDecoders cached = runs.get(run);
        Entry entry = cached == null ? null : cached.byStream.remove(stream);
        if (cached == null || entry == null) {
            return;
        }
        if (cached.byStream.isEmpty()) {
            runs.remove(run);
        }
        Entry last = entries.remove(entries.size() - 1);
        if (last != entry) {
            last.slot = entry.slot;
            entries.set(entry.slot, last);
        }
        bytes -= entry.bytes;
    }

    void remove(RunKey run) {
        RunDecoders cached = runs.get(run);
        if (cached != null) {
            List.copyOf(cached.byStream.keySet()).forEach(stream -> remove(run, stream));
        }
    }

    private @Nullable Entry entry(RunKey run, int stream) {
        RunDecoders cached = runs.get(run);
        return cached == null ? null : cached.byStream.get(stream);
    }
}
