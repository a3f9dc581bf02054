package dev.pith.gateway.store.read;

import dev.pith.gateway.query.Aggregate;
import dev.pith.gateway.query.AggregateQuery;
import dev.pith.gateway.query.QueryException;
import dev.pith.gateway.query.QueryException.Fault;
import dev.pith.gateway.store.block.BlockList;
import dev.pith.gateway.store.block.BlockList.Entry;
import dev.pith.gateway.store.block.BlockReader;
import dev.pith.gateway.store.block.Chunks;
import dev.pith.gateway.store.block.DamagedBlockException;
import dev.pith.gateway.store.block.StoredBlock;
import dev.pith.gateway.store.block.Summaries;
import dev.pith.gateway.store.sql.Database;
import dev.pith.gateway.store.summary.Aggregation;
import dev.pith.gateway.store.summary.Cuts;
import dev.pith.gateway.store.summary.Part;
import dev.pith.gateway.store.summary.Summarizer;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Answers one query. A block is decoded only if it has no summaries yet, or a window's edge cuts through one. */
public final class Aggregator {
    public static final int MAX_WINDOWS = 100_000;
    static final long MAX_WORK = 500_000_000;

    /** Reading a block's summary takes about as long as decoding this many values. */
    private static final long WORK_PER_BLOCK = 1_000;

    /** A window takes up to a kilobyte, and the API's four queries at a time must leave half the heap to ingest. */
    private static final long WINDOWS_IN_HEAP = Runtime.getRuntime().maxMemory() / 8_192;

    private final Database database;
    private final AggregateQuery query;
    private final Aggregation aggregation;
    private final BlockReader reader;
    private final Summarizer summarizer = new Summarizer();
    private long workLeft;
    private boolean channelFound;

    /** Each origin of a stream has an open block, which no window can spare a query, so the limit leaves it out. */
    private int freeBlocks;

    public Aggregator(Database database, AggregateQuery query, long maxWork) {
        this.database = database;
        this.query = query;
        workLeft = maxWork;
        aggregation = new Aggregation(query.window(), query.range(), (int) Math.min(MAX_WINDOWS, WINDOWS_IN_HEAP));
        reader = new BlockReader(database);
    }

    public void add(Catalog.Stream stream) {
        if (stream.info().channels().stream()
                .noneMatch(info -> info.channel().name().equals(query.channel()))) {
            return;
        }
        channelFound = true;
        freeBlocks = stream.ids().size();
        BlockList blocks = new BlockList(database, stream.ids(), query.range(), query.channel());
        StoredBlock before = null;
        try {
            for (Entry entry = blocks.next(); entry != null; entry = blocks.next()) {
                StoredBlock block = entry.block();
                boolean follows = before != null && stream.ids().size() == 1 && before.endRow() == block.firstRow();
                if (!follows) {
                    aggregation.continueFrom(valueBefore(block, stream.ids()));
                }
                readParts(entry, true, parts -> aggregation.add(parts, block.timeShift()));
                before = block;
            }
        } catch (DamagedBlockException e) {
            throw e.unchecked();
        }
    }

    public List<Aggregate> results() {
        if (!channelFound) {
            throw new QueryException(
                    Fault.NOT_FOUND,
                    "There is no channel \"" + query.channel() + "\" in "
                            + (query.stream() == null ? "any stream" : "stream " + query.stream())
                            + ". Check the name against the list of streams.");
        }
        return aggregation.results();
    }

    /**
     * Passes a block's parts, some at a time.
     *
     * @param fitting whether they should fit the windows, if the rows are still there to make them so
     */
    private void readParts(Entry entry, boolean fitting, Consumer<List<Part>> consumer) throws DamagedBlockException {
        StoredBlock block = entry.block();
        spend(WORK_PER_BLOCK);
        int channel = block.schema().indexOf(query.channel());
        byte[] summary = entry.summary();
        if (channel < 0 || (block.packed() && summary == null)) {
            return;
        }
        List<Part> stored = summary == null ? List.of() : Summaries.read(block, channel, summary);
        // Until maintenance has redone older summaries, their rows correct them, but never at the price of the answer.
        boolean improvable = workLeft > MAX_WORK / 2 && stored.stream().anyMatch(Part::isEstimated);
        if (block.packed()
                && (!block.hasRows() || !fitting || (!improvable && aggregation.fits(stored, block.timeShift())))) {
            consumer.accept(stored);
            return;
        }
        spend(!block.packed() && freeBlocks-- > 0 ? 0 : block.valueCount());
        boolean hasRows = Chunks.each(reader, block, block.schema(), rows -> {
            int[] cuts = Cuts.forQuery(rows, block.timeShift(), query.window(), query.range());
            consumer.accept(summarizer.summarize(rows, channel, cuts));
        });
        if (!hasRows) {
            consumer.accept(stored);
        }
    }

    /** The last finite value that was recorded before a block, from which a counter's first step in it is measured. */
    private @Nullable Number valueBefore(StoredBlock block, List<Long> streamIds) throws DamagedBlockException {
        for (Optional<Entry> entry = entryBefore(block, streamIds);
                entry.isPresent();
                entry = entryBefore(entry.get().block(), streamIds)) {
            AtomicReference<@Nullable Number> last = new AtomicReference<>();
            readParts(
                    entry.get(),
                    false,
                    parts -> parts.stream().filter(part -> part.count() > 0).forEach(part -> last.set(part.closing())));
            if (last.get() != null) {
                return last.get();
            }
        }
        return null;
    }

    private Optional<Entry> entryBefore(StoredBlock block, List<Long> streamIds) {
        Optional<Entry> latest = Optional.empty();
        for (long streamId : streamIds) {
            Optional<Entry> entry = database.read(sql -> sql.first(
                    BlockList.ENTRIES + " WHERE b.stream_id = ? AND b.first_row < ? AND b.id < ?"
                            + " AND (b.packed_ms IS NULL OR m.block_id IS NOT NULL) ORDER BY b.first_row DESC LIMIT 1",
                    BlockList.reader(),
                    query.channel(),
                    streamId,
                    streamId == block.streamId() ? block.firstRow() : Long.MAX_VALUE,
                    block.id()));
            if (latest.isEmpty()
                    || (entry.isPresent()
                            && entry.get().block().id() > latest.get().block().id())) {
                latest = entry;
            }
        }
        return latest;
    }

    private void spend(long work) {
        workLeft -= work;
        if (workLeft < 0) {
            throw new QueryException(
                    Fault.TOO_LARGE,
                    "The answer would take too long to work out. Choose a shorter range with from and to, fewer"
                            + " devices, or a window and a range of whole hours, which summaries can answer.");
        }
    }
}
