package dev.pith.gateway.ingest;

import dev.pith.io.settings.Settings;

/**
 * What one gateway takes on. An agent that would pass a limit is told so, and keeps its rows.
 *
 * @param decoderBytes the memory for decoders. Beyond it they are rebuilt from the store, which costs time only
 */
public record IngestLimits(int maxDevices, int maxStreamsPerDevice, long decoderBytes) {
    public static final IngestLimits DEFAULT =
            new IngestLimits(100_000, 4_096, shareOf(Runtime.getRuntime().maxMemory()));

    /** Reads the gateway's {@code [limits]}. */
    public static IngestLimits read(Settings table) {
        return new IngestLimits(
                count(table, "max-devices", DEFAULT.maxDevices),
                count(table, "max-streams-per-device", DEFAULT.maxStreamsPerDevice),
                DEFAULT.decoderBytes);
    }

    /** The rest of the gateway needs about 100 MB, and the collector a fifth of what is left. */
    private static long shareOf(long heapBytes) {
        return Math.max(heapBytes / 4, (heapBytes - 100_000_000) / 5 * 4);
    }

    private static int count(Settings table, String key, int otherwise) {
        return table.integer(key, 1, Integer.MAX_VALUE).map(Number::intValue).orElse(otherwise);
    }
}
