package dev.pith.gateway.ingest;

/**
 * What one ingest has committed since it started.
 *
 * @param repeatedFrames arrived again, and were left out
 * @param lostRows are recorded in gaps
 * @param setAside messages that were bad, wholly or in part
 * @param failedBatches transactions that did not commit. Their messages were not acknowledged
 * @param rebuiltDecoders segments decoded again because their decoder was not in memory
 */
public record IngestCounters(
        long messages,
        long bytes,
        long rows,
        long values,
        long repeatedFrames,
        long lostRows,
        long setAside,
        long failedBatches,
        long rebuiltDecoders) {}
